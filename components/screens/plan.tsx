import type { ReactNode } from 'react';
import { withStagedChanges } from '../../src/app/commands/amend.ts';
import { editMessage } from '../../src/app/editor.ts';
import { commitText, pathsOfStep } from '../../src/app/queries/inspect.ts';
import { perform, type Proposal } from '../../src/app/commands/replay.ts';
import { describeCause } from '../../src/model/conflict.ts';
import { compile, finalMessage } from '../../src/plan/edit/compile.ts';
import { moveDown, moveToBranch, moveUp, reword, setAction, split, type Edited } from '../../src/plan/edit/edits.ts';
import type { DraftAction, CommitNode, Draft } from '../../src/plan/edit/draft.ts';
import { shortOid } from '../../src/model/objects.ts';
import { shortRefName } from '../../src/model/refs.ts';
import { resultMark, type Line } from '../../src/present/report-lines.ts';
import type { RunOptions } from '../../src/model/request.ts';
import { count, listed } from '../../src/text/display.ts';
import { Cursor } from '../cursor.ts';
import { bind, type Binding } from '../keymap.ts';
import { loadGrammars, patchLines } from '../layout/highlight.ts';
import { fit, wrapAll } from '../layout/text.ts';
import type { Navigation } from '../navigation.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { isWide, pointed, Split } from '../widgets/rows.tsx';
import { Menu } from './menu.tsx';
import { PlanForecast } from './plan-forecast.ts';
import { actionWord, planRows, shownSubject, type PlanRow } from './plan-rows.ts';
import { viewCommit, type LazyLine } from './viewer.tsx';

const MARK_WIDTH = 13;
const MOST_WARNING_ROWS = 3;
/** While the cursor is on the move, no diff is loaded. */
const DIFF_DELAY_MILLISECONDS = 40;

export class PlanScreen implements Screen {
  readonly cursor = new Cursor<PlanRow>([], {
    text: ({ node, labels }) => `${labels.join(' ')} ${shownSubject(node)}`,
    id: ({ node }) => node.step.commit,
    onMove: () => this.loadDiff(),
  });
  private readonly undone: Draft[] = [];
  private readonly earlier: Draft[] = [];
  private atBase: string[] = [];
  private forecast: PlanForecast;
  private diff: { commit: string; lines: LazyLine[] } | undefined;
  private diffTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly ui: Ui,
    private readonly go: Navigation,
    private readonly proposal: Proposal,
    private draft: Draft,
    private readonly options: RunOptions,
  ) {
    this.forecast = this.show();
  }

  title(): 'Plan' {
    return 'Plan';
  }

  note(): Line {
    return this.forecast.summary();
  }

  close(): void {
    clearTimeout(this.diffTimer);
    this.forecast.cancel();
  }

  bindings(): Binding[] {
    const { ui, draft, options } = this;
    const node = this.cursor.item?.node;
    const replay = (): Promise<void> => {
      this.forecast.cancel();
      return this.go
        .carryOut(() => perform(ui.session, this.forecast.proposal, options))
        .catch((error: unknown) => {
          this.forecast = this.show();
          throw error;
        });
    };
    if (!node) return bind('plan', { replay });
    const { id, step } = node;
    // The key of the action that a commit has already takes it back.
    const act = (action: DraftAction) => (): void =>
      this.apply(setAction(draft, id, node.action === action ? 'pick' : action));
    const branches = [...draft.nodes.values()].flatMap((each) =>
      each.kind === 'branch' ? [{ label: shortRefName(each.move.ref), value: each.id }] : [],
    );
    return bind('plan', {
      replay,
      drop: act('drop'),
      squash: act('squash'),
      fixup: act('fixup'),
      edit: act('edit'),
      pick: { run: act('pick'), label: actionWord(node) !== 'pick' && 'pick' },
      reword: {
        run: () => this.reword(node),
        unless:
          step.kind === 'revert'
            ? 'a revert gets its message from the commit'
            : actionWord(node) === 'drop' && 'the commit is being dropped',
      },
      'move-down': () => this.apply(moveDown(draft, id)),
      'move-up': () => this.apply(moveUp(draft, id)),
      'move-to': {
        run: () =>
          ui.open(
            new Menu(ui, `Move "${step.subject}" to the end of which branch?`, branches, (branch) =>
              this.apply(moveToBranch(draft, id, branch)),
            ),
          ),
        unless: branches.length < 2 && 'the plan has only one branch',
      },
      split: () => this.split(node),
      amend: {
        run: async () => this.apply(await withStagedChanges(ui.session, draft, id)),
        unless:
          (draft.plan.mode === 'advance' || draft.plan.mode === 'revert') && `--${draft.plan.mode} only copies commits`,
      },
      view: () => viewCommit(ui, { oid: step.commit, subject: step.subject }),
      undo: {
        run: () => this.travel(this.earlier, this.undone),
        unless: this.earlier.length === 0 && 'there is no edit to undo',
      },
      redo: {
        run: () => this.travel(this.undone, this.earlier),
        unless: this.undone.length === 0 && 'there is no edit to redo',
      },
    });
  }

  body(area: Area): ReactNode {
    return (
      <Split
        {...area}
        below={3}
        list={(list) => this.list(list)}
        detail={(detail) => this.detail(detail, isWide(area))}
      />
    );
  }

  private show(): PlanForecast {
    const id = this.cursor.item?.node.id;
    const { rows, atBase } = planRows(this.draft, this.ui.symbols);
    this.atBase = atBase;
    this.cursor.replace(rows, (row) => row.node.id === id);
    return new PlanForecast(this.ui, { ...this.proposal, plan: compile(this.draft) }, this.options);
  }

  private become(draft: Draft): void {
    this.draft = draft;
    this.forecast.cancel();
    this.forecast = this.show();
  }

  private apply(edited: Edited): void {
    if (typeof edited === 'string') return this.ui.say(`That cannot be done: ${edited}.`);
    this.earlier.push(this.draft);
    this.undone.length = 0;
    this.become(edited);
  }

  private travel(from: Draft[], to: Draft[]): void {
    to.push(this.draft);
    this.become(from.pop() ?? this.draft);
  }

  private async reword({ id }: CommitNode): Promise<void> {
    const { owner, message } = finalMessage(this.draft, id);
    const edited = await editMessage(this.ui.session, message, this.options.verify);
    if (edited === undefined) this.ui.say('The message stays as it was.');
    else this.apply(reword(this.draft, owner, edited));
  }

  private async split({ id, step }: CommitNode): Promise<void> {
    const paths = await pathsOfStep(this.ui.session, step);
    if (paths.length < 2) return this.ui.say('That cannot be done: the commit changes only one file.');
    const accept = (_: string, first: string[]): void =>
      this.apply(
        split(
          this.draft,
          id,
          first,
          paths.filter((path) => !first.includes(path)),
        ),
      );
    this.ui.open(
      new Menu(
        this.ui,
        'Which files go into the first of the two commits?',
        paths.map((path) => ({ label: path, value: path })),
        accept,
        true,
      ),
    );
  }

  private loadDiff(): void {
    clearTimeout(this.diffTimer);
    this.diffTimer = setTimeout(() => {
      const commit = this.cursor.item?.node.step.commit;
      if (!commit || commit === this.diff?.commit || !isWide({ width: this.ui.host.size().columns, height: 0 })) return;
      this.ui.background(async () => {
        const [text] = await Promise.all([commitText(this.ui.session, commit), loadGrammars()]);
        if (commit === this.cursor.item?.node.step.commit)
          this.diff = { commit, lines: patchLines(text.slice(Math.max(text.indexOf('\ndiff --git ') + 1, 0))) };
      });
    }, DIFF_DELAY_MILLISECONDS);
  }

  private mark({ id }: CommitNode): Line {
    const { symbols } = this.ui;
    const result = this.forecast.results.get(id)?.result;
    const files = this.forecast.conflicts.get(id)?.length;
    if (files) return [[`${symbols.no} ${count(files, 'file')}`, 'bad']];
    return [result ? resultMark(result, symbols) : [symbols.more, 'faint']];
  }

  private list({ width, height }: Area): Line[] {
    const { cursor, ui, atBase } = this;
    const { symbols } = ui;
    const warnings = wrapAll(
      this.forecast.warnings.map((warning) => [[`! ${warning}`, 'warn']]),
      width,
    ).slice(0, MOST_WARNING_ROWS);
    const base: Line = [
      [`  ${symbols.base} ${this.draft.plan.target.name}`, 'strong'],
      [atBase.length ? ` (${atBase.join(', ')})` : '', 'accent'],
    ];
    const rows = cursor.window(height - warnings.length, ({ node, labels, lanes }, n): Line[] => {
      const word = actionWord(node);
      const left: Line = [
        lanes.before,
        [symbols.commit, 'accent'],
        lanes.after,
        [word.padEnd(7), word === 'pick' || word === 'merge' ? 'faint' : 'warn'],
        [labels.length ? `(${labels.join(', ')}) ` : '', 'accent'],
        [shownSubject(node), word === 'drop' ? 'faint' : undefined],
      ];
      const row = pointed(
        [...fit(left, width - MARK_WIDTH - 2, symbols.more), ' ', ...this.mark(node)],
        n === cursor.index,
        symbols,
      );
      return [row, ...lanes.links.map((link) => [`  ${link}`]), ...(n === cursor.items.length - 1 ? [base] : [])];
    });
    return [...rows, ...Array<Line>(height - warnings.length - rows.length).fill([]), ...warnings];
  }

  private detail({ width, height }: Area, withDiff: boolean): Line[] {
    const node = this.cursor.item?.node;
    if (!node) return [];
    const { step } = node;
    const { result, reason } = this.forecast.results.get(node.id) ?? {};
    const said =
      result === 'blocked'
        ? 'It depends on how an earlier conflict is resolved.'
        : result === 'empty'
          ? 'It no longer changes anything.'
          : reason && `It goes: ${reason}.`;
    const facts: Line[] = [
      [
        [shortOid(step.commit), 'faint'],
        [` ${shownSubject(node)}`, 'strong'],
      ],
      ...(said ? [[said]] : []),
      ...('only' in step && step.only ? [[`Only ${listed(step.only)}.`]] : []),
      ...(this.forecast.conflicts.get(node.id) ?? [])
        .slice(0, height)
        .map(({ paths, kind, cause }): Line => [
          [`${paths[0] ?? ''} (${kind})`, 'bad'],
          cause ? ` collides with ${describeCause(cause)}` : '',
        ]),
    ];
    const diff =
      withDiff && this.diff?.commit === step.commit ? this.diff.lines.slice(0, height).map((line) => line()) : [];
    return [...wrapAll(facts, width), [], ...diff];
  }
}
