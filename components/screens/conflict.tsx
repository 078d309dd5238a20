import type { ReactNode } from 'react';
import type { ConflictSession, FileDetail } from '../../src/app/conflict-session.ts';
import { abortReplay, continueReplay, restage, skipCommit } from '../../src/app/commands/continue.ts';
import type { Session } from '../../src/app/session.ts';
import { hasHunks, type Conflict, type Remedy } from '../../src/model/conflict.ts';
import { describeCommit } from '../../src/model/objects.ts';
import type { Line } from '../../src/present/report-lines.ts';
import type { Report } from '../../src/model/report.ts';
import { count } from '../../src/text/display.ts';
import { Cursor } from '../cursor.ts';
import { bind, type Action, type Binding } from '../keymap.ts';
import { loadGrammars } from '../layout/highlight.ts';
import { wrapAll } from '../layout/text.ts';
import type { Navigation } from '../navigation.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { isWide, pointed, Rows, Split } from '../widgets/rows.tsx';
import { detailLines, fileLine, stageLines } from './conflict-lines.ts';
import { Menu } from './menu.tsx';
import { viewCommit, type LazyLine } from './viewer.tsx';

const POLL_MILLISECONDS = 400;
const FILES_WHEN_NARROW = 4;
const LONGEST_NAME_IN_FOOTER = 14;

export class ConflictScreen implements Screen {
  readonly cursor: Cursor<Conflict>;
  private detail: { of: Conflict; file: FileDetail | undefined } | undefined;
  private drawn: { key: string; detail: unknown; lines: LazyLine[] } | undefined;
  private loading: Promise<void> = Promise.resolve();
  private hunkIndex = 0;
  private scroll = 0;
  private fingerprint = '';
  private readonly timer = setInterval(() => this.poll(), POLL_MILLISECONDS);

  constructor(
    private readonly ui: Ui,
    private readonly go: Navigation,
    private readonly conflictSession: ConflictSession,
    conflicts: readonly Conflict[],
    /** What the command of an exec step printed. */
    private readonly output: readonly string[],
  ) {
    this.cursor = new Cursor(conflicts, { text: ({ paths }) => paths.join(' '), onMove: () => this.loadDetail() });
    this.cursor.moveTo(conflicts.findIndex(({ state }) => state !== 'resolved'));
  }

  private get open(): number {
    return this.cursor.items.filter(({ state }) => state !== 'resolved').length;
  }

  private get file(): FileDetail | undefined {
    return this.detail?.of === this.cursor.item ? this.detail?.file : undefined;
  }

  title(): Line {
    const { position, total, branch, commit, subject } = this.conflictSession.at;
    return [
      [`Stopped at ${position}/${total} on ${branch}`, ['bad', 'strong']],
      `: ${describeCommit({ oid: commit, subject })}`,
    ];
  }

  note(): Line {
    const { length } = this.cursor.items;
    return length ? [[`${length - this.open} of ${length} resolved`, this.open ? undefined : 'good']] : [];
  }

  close(): void {
    clearInterval(this.timer);
  }

  bindings(): Binding[] {
    const { ui, conflictSession, cursor } = this;
    const { at } = conflictSession;
    const leaving = (question: string, answer: string, work: (session: Session) => Promise<Report>) => (): void =>
      ui.open(new Menu(ui, question, [{ label: answer, value: work }], () => this.go.carryOut(() => work(ui.session))));
    const always = {
      continue: {
        run: () => this.go.carryOut(() => continueReplay(ui.session)),
        unless:
          conflictSession.trouble?.message ?? (this.open > 0 && `${count(this.open, 'conflict')} to resolve first`),
      },
      view: () => viewCommit(ui, { oid: at.commit, subject: at.subject }),
      restage: {
        run: leaving('Stage the stop again?', 'Yes; my edits here are saved first', restage),
        label: conflictSession.trouble !== undefined && 'stage again',
      },
      skip: leaving(`Skip "${at.subject}"?`, 'Yes, go on without it; my edits here are saved first', skipCommit),
      abort: leaving(
        'Give up the whole replay?',
        'Yes, go back to where I started; my edits here are saved first',
        abortReplay,
      ),
    };
    return bind('conflict', { ...always, ...(cursor.item ? this.fileActions(cursor.item) : {}) });
  }

  body(area: Area): ReactNode {
    const { conflictSession, cursor } = this;
    const where: Line[] =
      conflictSession.at.scratch && conflictSession.worktree
        ? wrapAll([[[`Staged in a scratch worktree: ${conflictSession.worktree}`, 'warn']]], area.width).slice(0, 2)
        : [];
    if (!cursor.item) {
      const { why, todo } = conflictSession.advice(0);
      const said = conflictSession.trouble
        ? [`${conflictSession.trouble.message}.`]
        : [
            `${why.charAt(0).toUpperCase()}${why.slice(1)}.`,
            `${todo}, then continue. Press q to leave the stop waiting meanwhile.`,
          ];
      const text = [
        ...wrapAll(
          said.map((sentence) => [sentence]),
          area.width,
        ),
        ...where,
        [],
      ];
      return (
        <Rows
          lines={[...text, ...this.output.slice(text.length - area.height).map((line): Line => [[line, 'faint']])]}
          {...area}
        />
      );
    }
    const stages = stageLines(cursor.item, conflictSession.at).slice(0, 3);
    const list = ({ width, height }: Area): Line[] => {
      const notes = [...(isWide(area) ? [[]] : []), ...stages, ...wrapAll(where, width)];
      return [
        ...cursor.window(height - notes.length, (each, n) => [
          pointed(fileLine(each, width - 2, this.ui.symbols), n === cursor.index, this.ui.symbols),
        ]),
        ...notes,
      ];
    };
    const below = area.height - 1 - Math.min(cursor.items.length, FILES_WHEN_NARROW) - stages.length - where.length;
    return (
      <Split
        {...area}
        below={Math.max(below, 2)}
        share={0.4}
        list={list}
        detail={(detail) => this.detailRows(detail)}
      />
    );
  }

  private fileActions(conflict: Conflict): Record<string, Action | Action['run']> {
    const { ui, conflictSession, file, hunkIndex } = this;
    const [path = ''] = conflict.paths;
    const hunk = file?.hunks[hunkIndex];
    const done = conflict.state === 'resolved' && 'this one is resolved; u takes a pick back';
    const byHunk = hasHunks(conflict) && !file?.isTooLarge && !file?.isEdited;
    const take = (n: number, name?: string): Action => {
      const choice = conflict.choices.filter(({ id }) => id !== 'remembered')[n];
      const label = byHunk
        ? (name?.slice(0, LONGEST_NAME_IN_FOOTER) ?? false)
        : !file?.isEdited &&
          choice !== undefined &&
          (name && choice.id === 'onto' ? name.slice(0, LONGEST_NAME_IN_FOOTER) : choice.id);
      return {
        run: () => this.decide(conflict, choice?.remedy, true),
        label,
        unless: done || (!choice && 'there is no such choice here'),
      };
    };
    const stageFile: Remedy = { edits: [[path, 'disk']] };
    const hasFile =
      hasHunks(conflict) || conflict.stages.some((entry) => entry.path === path && entry.mode.startsWith('100'));
    const cause = hunk?.cause ?? conflict.cause;
    const step = (by: number): Action => ({
      run: () =>
        void ([this.hunkIndex, this.scroll] = [
          (hunkIndex + by + (file?.hunks.length ?? 0)) % (file?.hunks.length ?? 1),
          0,
        ]),
      unless: (file?.hunks.length ?? 0) < 2 && 'there is no other hunk',
    });
    return {
      first: take(0, conflictSession.at.sides.onto),
      second: take(1, 'your commit'),
      third: take(2),
      both: {
        ...take(2),
        label: byHunk && 'both',
        unless: done || (!hasHunks(conflict) && 'only lines can be kept from both'),
      },
      accept: {
        run: async () => {
          await this.loading;
          if (this.file?.isEdited) return this.decide(conflict, stageFile, false);
          return this.file?.hunks[this.hunkIndex]?.suggestion
            ? this.decide(conflict, { hunks: 'suggested' }, true)
            : ui.say('accept: there is no suggestion for this hunk');
        },
        label: (file?.isEdited || hunk?.suggestion !== undefined) && 'accept',
        unless: done || (!hasHunks(conflict) && 'there is no suggestion; take a choice'),
      },
      file: {
        run: async () => {
          const items = (await conflictSession.fileChoices(conflict)).map(({ label, remedy }) => ({
            label,
            value: remedy,
          }));
          ui.open(new Menu(ui, `For all of ${path}`, items, (remedy) => this.decide(conflict, remedy, false)));
        },
        label: hasHunks(conflict) && !done && 'whole file',
      },
      editor: {
        run: async () => {
          const isChanged = await conflictSession.edit(path, hunk?.line);
          await (isChanged && !conflictSession.hasMarkersOnDisk(path) && (hasHunks(conflict) || done)
            ? this.decide(conflict, stageFile, false)
            : this.reload());
        },
        unless: !hasFile && 'there is no text file to edit',
      },
      mergetool: {
        run: () => conflictSession.mergetool(path).finally(() => this.reload()),
        unless: done || (!conflict.stages.length && 'git has no unmerged entry for it'),
      },
      'next-hunk': step(1),
      'previous-hunk': step(-1),
      'scroll-down': () => void (this.scroll += 3),
      'scroll-up': () => void (this.scroll = Math.max(0, this.scroll - 3)),
      undo: {
        run: async () => this.reload(await conflictSession.undo()),
        unless: !conflictSession.canUndo && 'there is no pick to undo',
      },
      cause: {
        run: () => (cause ? viewCommit(ui, cause) : undefined),
        unless: !cause && 'no single commit was found to be the cause',
      },
      forget: {
        run: async () => this.reload(await conflictSession.forget(conflict)),
        unless: conflict.state !== 'remembered' && 'this one was not filled in from memory',
      },
    };
  }

  private async decide(conflict: Conflict, remedy: Remedy | undefined, oneHunk: boolean): Promise<void> {
    await this.loading;
    if (remedy)
      await this.reload(
        await this.conflictSession.decide(
          conflict,
          remedy,
          oneHunk && this.file?.hunks.length ? this.hunkIndex : undefined,
        ),
      );
  }

  /** Once a file is resolved, the cursor goes on to the next one that is not. */
  private async reload(warnings: readonly string[] = []): Promise<void> {
    const before = this.cursor.items;
    const conflicts = await this.conflictSession.conflicts();
    const isOpen = (each: Conflict | undefined): boolean => each !== undefined && each.state !== 'resolved';
    const reopened = conflicts.findIndex((each, n) => isOpen(each) && !isOpen(before[n]));
    const { index } = this.cursor;
    const justResolved = isOpen(before[index]) && !isOpen(conflicts[index]);
    const next = [
      reopened,
      justResolved ? conflicts.findIndex((each, n) => n > index && isOpen(each)) : index,
      conflicts.findIndex(isOpen),
      index,
    ].find((n) => n >= 0);
    this.cursor.replace(conflicts, (each) => each === conflicts[next ?? 0]);
    await this.loading;
    if (warnings.length) this.ui.say(warnings.join(' '));
  }

  /** One file is read at a time, and only if the cursor is still on it by then. */
  private loadDetail(): void {
    const conflict = this.cursor.item;
    if (conflict?.paths[0] !== this.detail?.of.paths[0]) [this.hunkIndex, this.scroll] = [0, 0];
    this.fingerprint = this.conflictSession.fingerprint(conflict?.paths[0]);
    const loading = this.loading.then(async () => {
      if (!conflict || conflict !== this.cursor.item || conflict.state === 'resolved' || !hasHunks(conflict)) return;
      const [file] = await Promise.all([this.conflictSession.detail(conflict), loadGrammars()]);
      this.detail = { of: conflict, file };
      this.hunkIndex = Math.max(0, Math.min(this.hunkIndex, (file?.hunks.length ?? 0) - 1));
    });
    this.loading = loading.catch(() => undefined);
    this.ui.background(() => loading);
  }

  private poll(): void {
    const { ui, conflictSession } = this;
    if (
      ui.screen !== this ||
      ui.activity ||
      conflictSession.fingerprint(this.cursor.item?.paths[0]) === this.fingerprint
    )
      return;
    ui.act(async () => ((await conflictSession.isOutdated()) ? this.go.stop() : this.reload()));
  }

  private detailRows({ width, height }: Area): Line[] {
    const conflict = this.cursor.item;
    if (!conflict) return [];
    const key = `${this.cursor.index} ${conflict.state} ${this.hunkIndex} ${width}`;
    if (this.drawn?.key !== key || this.drawn.detail !== this.file) {
      this.drawn = {
        key,
        detail: this.file,
        lines: detailLines(conflict, this.file, this.hunkIndex, this.conflictSession.at, width),
      };
    }
    const { lines } = this.drawn;
    this.scroll = Math.max(0, Math.min(this.scroll, lines.length - height));
    const hidden = lines.length - this.scroll - height;
    const rows = lines.slice(this.scroll, this.scroll + height - Number(hidden > 0)).map((line) => line());
    return hidden > 0
      ? [...rows, [[`${this.ui.symbols.more} ${hidden + 1} more rows; J and K scroll`, 'faint']]]
      : rows;
  }
}
