import fuzzysort from 'fuzzysort';
import type { ReactNode } from 'react';
import { hasSparseDamage } from '../../src/app/commands/doctor.ts';
import { editable, propose } from '../../src/app/commands/replay.ts';
import { proposeRestack } from '../../src/app/commands/restack.ts';
import { fetchForSync, performSync, previewSync, proposeSync } from '../../src/app/commands/sync.ts';
import type { Stacks } from '../../src/app/queries/wizard.ts';
import { requestOf, type Choices } from '../../src/model/choices.ts';
import { shortOid } from '../../src/model/objects.ts';
import { branchNeeds, branchTree, type Line } from '../../src/present/report-lines.ts';
import type { BranchStatus } from '../../src/model/report.ts';
import type { PlanOptions, RunOptions } from '../../src/model/request.ts';
import { count } from '../../src/text/display.ts';
import { age } from '../../src/text/time.ts';
import { Cursor } from '../cursor.ts';
import { bind, type Binding } from '../keymap.ts';
import { spread, wrapAll } from '../layout/text.ts';
import type { Navigation } from '../navigation.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { pointed, Split } from '../widgets/rows.tsx';
import { OntoScreen } from './onto.tsx';

interface Row {
  branch: BranchStatus;
  lead: string;
  /** The base that it is the first branch of. */
  heading?: string;
}

/** In a tall stack, only the end of the way to a branch is drawn. */
const LONGEST_LEAD = 20;

export class BranchesScreen implements Screen {
  readonly cursor = new Cursor<Row>([], {
    filter: (rows, query) =>
      fuzzysort
        .go(query, rows, { key: (row) => row.branch.name, limit: 0, threshold: 0 })
        .map(({ obj }) => ({ branch: obj.branch, lead: '' })),
  });
  private readonly selected: Set<string>;
  private branches: readonly BranchStatus[] = [];
  private isDamaged = false;
  private readonly cancel: () => void;

  constructor(
    private readonly ui: Ui,
    private readonly go: Navigation,
    private readonly stacks: Stacks,
    private readonly options: PlanOptions & RunOptions,
  ) {
    const current = stacks.branches.find((branch) => branch.current)?.name;
    this.selected = new Set(current === undefined ? [] : stacks.stackOf(current));
    this.show(stacks.branches, current);
    this.cancel = ui.background(async (signal) => {
      await ui.nextFrame();
      this.isDamaged = await hasSparseDamage(ui.session);
      const branches = await stacks.forecast({ signal });
      this.show(branches, this.cursor.item?.branch.name);
    });
  }

  title(): 'Branches' {
    return 'Branches';
  }

  note(): Line {
    return [`${this.selected.size} of ${count(this.branches.length, 'branch', 'branches')} selected`];
  }

  close(): void {
    this.cancel();
  }

  bindings(): Binding[] {
    const { ui, go, options, selected } = this;
    const { session } = ui;
    const name = this.cursor.item?.branch.name;
    const toggle = (names: readonly string[]): void => {
      const isOn = name !== undefined && selected.has(name);
      for (const each of names) selected[isOn ? 'delete' : 'add'](each);
    };
    const none = name === undefined && selected.size === 0 && 'there is no branch to choose';
    const needs = (test: (branch: BranchStatus) => boolean, label: string): string | false =>
      this.branches.some(test) && label;
    return bind('branches', {
      next: {
        run: async () =>
          ui.open(new OntoScreen(ui, go, this.choices(), await this.stacks.targets(this.chosen()), options)),
        unless: none,
      },
      toggle: { run: () => toggle([name ?? '']), unless: name === undefined && 'there is no branch here' },
      stack: {
        run: () => toggle(this.stacks.stackOf(name ?? '')),
        unless: name === undefined && 'there is no branch here',
      },
      edit: {
        run: async () => {
          const request = requestOf({ ...this.choices(), mode: 'edit' });
          const proposal = await propose(session, request);
          go.plan(proposal, await editable(session, proposal.plan, request), options);
        },
        unless: none,
      },
      sync: async () => {
        const request = { ...options, branches: [] };
        const beforeFetch = await fetchForSync(session, request);
        const proposal = await proposeSync(session, { ...request, beforeFetch });
        go.confirm({
          title: 'Sync',
          preview: await previewSync(session, proposal, options),
          perform: () => performSync(session, proposal, options),
        });
      },
      restack: {
        run: async () => {
          const proposal = await proposeRestack(session, options);
          if (proposal.nothing)
            return ui.say([`Nothing to do: ${proposal.nothing}.`, ...proposal.plan.warnings].join(' '));
          go.plan(proposal, await editable(session, proposal.plan, options), options);
        },
        label: needs((branch) => branch.needsRestack, 'restack'),
      },
      push: {
        run: () => go.push(this.chosen()),
        label: needs((branch) => branch.needsPush, 'push'),
        unless: none || (!session.hasRemotes && 'there is no remote'),
      },
      undo: () => go.undo(),
      reset: () => go.reset('mixed'),
      doctor: { run: () => go.doctor(), label: this.isDamaged && 'doctor' },
    });
  }

  body(area: Area): ReactNode {
    return (
      <Split
        {...area}
        below={3}
        share={0.62}
        list={(list) => this.list(list)}
        detail={(detail) => this.detail(detail)}
      />
    );
  }

  private show(branches: readonly BranchStatus[], keep: string | undefined): void {
    this.branches = branches;
    const tree = branchTree(branches, this.ui.symbols);
    const rows = tree.flatMap((row, n): Row[] => {
      const above = tree[n - 1];
      return 'branch' in row
        ? [{ ...row, heading: above && 'base' in above ? (above.base ?? 'no base') : undefined }]
        : [];
    });
    this.cursor.replace(rows, (row) => row.branch.name === keep);
  }

  /** With nothing selected, the stack under the cursor. */
  private chosen(): string[] {
    const names = this.selected.size
      ? this.selected
      : new Set(this.stacks.stackOf(this.cursor.item?.branch.name ?? ''));
    return this.branches.map(({ name }) => name).filter((name) => names.has(name));
  }

  private choices(): Choices {
    const autosquash = this.options.autosquash ?? (this.ui.session.flag('rebase.autoSquash') || undefined);
    const filters = { excluded: [], firstParent: false, ancestryPath: undefined };
    return {
      mode: 'onto',
      target: '',
      ...this.stacks.rangeOf(this.chosen()),
      ...filters,
      options: { ...this.options, autosquash },
    };
  }

  private list({ width, height }: Area): Line[] {
    const { symbols } = this.ui;
    const banner: Line[] = this.isDamaged
      ? [[['! This sparse checkout is damaged. Press D for the doctor.', 'warn']]]
      : [];
    if (this.branches.length === 0) return [...banner, ['There are no stacks: every local branch is a protected one.']];
    const rows = this.cursor.window(height - banner.length, ({ branch, lead, heading }, n): Line[] => {
      const { name, commits, behind, current, worktree, time, merged, needsRestack, sync } = branch;
      const flag = merged
        ? (['merged  ', 'good'] as const)
        : needsRestack
          ? (['restack  ', 'warn'] as const)
          : sync === 'conflict'
            ? (['conflicts  ', 'bad'] as const)
            : '';
      const left: Line = [
        `[${this.selected.has(name) ? 'x' : ' '}] `,
        [lead.slice(-LONGEST_LEAD), 'faint'],
        [name, 'accent'],
        current ? ' (here)' : worktree ? ' (in a worktree)' : '',
      ];
      const right: Line = [
        flag,
        `${commits.length} ahead  ${String(behind).padStart(2)} behind`,
        [age(time).padStart(12), 'faint'],
      ];
      const row = pointed(spread(left, right, width - 2, symbols.more, 0.65), n === this.cursor.index, symbols);
      return heading === undefined ? [row] : [[[`      ${symbols.base} ${heading}`, 'strong']], row];
    });
    return [...banner, ...rows];
  }

  private detail({ width, height }: Area): Line[] {
    const branch = this.cursor.item?.branch;
    if (!branch) return [];
    const { name, commits, worktree, current } = branch;
    const summary: Line[] = [
      [[name, 'strong'], `: ${count(commits.length, 'commit')}`, ...branchNeeds(branch)],
      ...(worktree && !current ? [[`checked out in ${worktree}`]] : []),
    ];
    const own = commits
      .slice(-height)
      .toReversed()
      .map(({ oid, subject, upstream }): Line => [
        [shortOid(oid), 'faint'],
        ` ${subject}`,
        [upstream ? `  ${this.ui.symbols.same} upstream` : '', 'warn'],
      ]);
    return [...wrapAll(summary, width), ...own];
  }
}
