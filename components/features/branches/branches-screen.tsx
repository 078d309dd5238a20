import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { hasSparseDamage } from '../../../src/app/commands/doctor.ts';
import { prepareRestack } from '../../../src/app/commands/restack.ts';
import { prepareSync } from '../../../src/app/commands/sync.ts';
import { prepareReplay } from '../../../src/app/prepared-plan.ts';
import { offered } from '../../../src/app/prepared.ts';
import type { Stacks } from '../../../src/app/queries/wizard.ts';
import { requestOf, type Choices } from '../../../src/model/choices.ts';
import type { BranchStatus } from '../../../src/model/report.ts';
import type { PlanOptions, RunOptions } from '../../../src/model/request.ts';
import { count } from '../../../src/text/display.ts';
import { bind } from '../../keymap.ts';
import { useShell } from '../../shell/context.ts';
import { Screen } from '../../shell/screen.tsx';
import { afterFrame, useBackground, type Task } from '../../shell/use-background.ts';
import { useTheme } from '../../theme.ts';
import { toggled } from '../../widgets/selection.ts';
import { Split } from '../../widgets/split.tsx';
import { useList } from '../../widgets/use-list.ts';
import { useNavigation } from '../navigation.ts';
import { OntoScreen } from '../onto/onto-screen.tsx';
import { BranchDetail } from './branch-detail.tsx';
import { BranchList } from './branch-list.tsx';
import { branchRows, matchingBranches } from './rows.ts';

interface Survey {
  branches: readonly BranchStatus[];
  isDamaged: boolean;
}

/** What is too slow for the first frame: the state of a sparse checkout, and what a sync would do to each branch. */
function useSurvey(stacks: Stacks): Survey {
  const { session } = useShell();
  const survey = useCallback<Task<Survey>>(
    async (signal, publish) => {
      await afterFrame(signal);
      const isDamaged = await hasSparseDamage(session);
      if (isDamaged) publish({ branches: stacks.branches, isDamaged });
      publish({ branches: await stacks.forecast({ signal }), isDamaged });
    },
    [session, stacks],
  );
  return useBackground(survey).current ?? { branches: stacks.branches, isDamaged: false };
}

export function BranchesScreen({ stacks, options }: { stacks: Stacks; options: PlanOptions & RunOptions }): ReactNode {
  const shell = useShell();
  const go = useNavigation();
  const { symbols } = useTheme();
  const { session } = shell;
  const { branches, isDamaged } = useSurvey(stacks);
  const rows = useMemo(() => branchRows(branches, symbols), [branches, symbols]);
  const list = useList(rows, {
    keyOf: ({ branch }) => branch.name,
    filter: matchingBranches,
    start: ({ branch }) => branch.current,
  });
  const [selected, setSelected] = useState<ReadonlySet<string>>(() => {
    const current = stacks.branches.find((branch) => branch.current);
    return new Set(current ? stacks.stackOf(current.name) : []);
  });
  const branch = list.item?.branch;
  const name = branch?.name ?? '';

  /** With nothing selected, the stack under the cursor. */
  function chosen(): string[] {
    const names = selected.size ? selected : new Set(stacks.stackOf(name));
    return branches.map((each) => each.name).filter((each) => names.has(each));
  }

  function choices(): Choices {
    const autosquash = options.autosquash ?? (session.flag('rebase.autoSquash') || undefined);
    const filters = { excluded: [], firstParent: false, ancestryPath: undefined };
    return { mode: 'onto', target: '', ...stacks.rangeOf(chosen()), ...filters, options: { ...options, autosquash } };
  }

  async function next(): Promise<void> {
    const targets = await stacks.targets(chosen());
    shell.open(<OntoScreen choices={choices()} targets={targets} options={options} />);
  }

  async function edit(): Promise<void> {
    const request = requestOf({ ...choices(), mode: 'edit' });
    const prepared = await prepareReplay(shell.actionSession, request, options);
    go.plan(prepared, await prepared.toDraft(session, request));
  }

  async function sync(): Promise<void> {
    const prepared = await prepareSync(shell.actionSession, { ...options, branches: [], fetch: true }, options);
    const offer = await offered(shell.actionSession, prepared);
    go.confirm(offer.prepared, offer.preview);
  }

  async function restack(): Promise<void> {
    const prepared = await prepareRestack(shell.actionSession, options, options);
    const { nothing, plan } = prepared.proposal;
    if (nothing) shell.say([`Nothing to do: ${nothing}.`, ...plan.warnings].join(' '));
    else go.plan(prepared, await prepared.toDraft(session, options));
  }

  const noneChosen = !branch && selected.size === 0 && 'there is no branch to choose';
  const noneHere = !branch && 'there is no branch here';
  const bindings = bind('branches', {
    next: { run: next, unless: noneChosen },
    toggle: { run: () => setSelected(toggled(selected, name)), unless: noneHere },
    stack: { run: () => setSelected(toggled(selected, name, stacks.stackOf(name))), unless: noneHere },
    edit: { run: edit, unless: noneChosen },
    sync,
    restack: { run: restack, label: branches.some((each) => each.needsRestack) && 'restack' },
    push: {
      run: () => go.push(chosen()),
      label: branches.some((each) => each.needsPush) && 'push',
      unless: noneChosen || (!session.hasRemotes && 'there is no remote'),
    },
    undo: () => go.undo(),
    reset: () => go.reset('mixed'),
    doctor: { run: () => go.doctor(), label: isDamaged && 'doctor' },
  });
  const note = [`${selected.size} of ${count(branches.length, 'branch', 'branches')} selected`];
  return (
    <Screen title="Branches" note={note} bindings={bindings} list={list}>
      <Split
        below={3}
        share={0.62}
        list={<BranchList list={list} selected={selected} hasBranches={branches.length > 0} isDamaged={isDamaged} />}
        detail={branch && <BranchDetail branch={branch} />}
      />
    </Screen>
  );
}
