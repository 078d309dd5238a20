/** The keys that act on one branch. */
import {
  prepareCreateBranch,
  prepareDeleteBranch,
  prepareFoldBranch,
  prepareRenameBranch,
} from '../../../src/app/commands/branch.ts';
import { switchTo, type SwitchOptions } from '../../../src/app/commands/switch.ts';
import type { Prepared } from '../../../src/app/prepared.ts';
import { NeedsAutostash } from '../../../src/model/errors.ts';
import type { BranchStatus } from '../../../src/model/report.ts';
import { count } from '../../../src/text/display.ts';
import type { Action, Actions } from '../../keymap.ts';
import { Menu } from '../../widgets/menu.tsx';
import { Prompt } from '../../widgets/prompt.tsx';
import type { Home } from './home-context.ts';
import { withDescendants } from './rows.ts';

/** A name that was just typed needs no second question. One that is refused comes back, to be corrected. */
function askForName(home: Home, question: string, prepare: (name: string) => Promise<Prepared>, initial = ''): void {
  const { shell, go } = home;
  const apply = async (name: string): Promise<void> => {
    const prepared = await prepare(name).catch((error: unknown) => {
      askForName(home, question, prepare, name);
      throw error;
    });
    await go.carryOut((session) => prepared.apply(session));
  };
  shell.openOverlay(<Prompt question={question} initial={initial} onAccept={apply} />);
}

export function askForNewBranch(home: Home, question: string, place: { insert?: boolean; at?: string }): void {
  const { shell, options } = home;
  askForName(home, question, (name) => prepareCreateBranch(shell.actionSession, { name, ...place }, options));
}

function askToDelete(home: Home, { name, commits, merged }: BranchStatus): void | Promise<void> {
  const { shell, go, options, snapshot } = home;
  const offer = async (withCommits: boolean): Promise<void> =>
    go.offer(await prepareDeleteBranch(shell.actionSession, { branch: name, withCommits }, options));
  if (commits.length === 0 || merged) return offer(false);
  // With no branch above to keep the commits, there is nothing to choose. The preview lists them.
  if (!snapshot.branches.some(({ parent }) => parent === name)) return offer(true);
  const own = count(commits.length, 'commit');
  const items = [
    { label: `only the name; the branches above it keep its ${own}`, value: false },
    { label: `with its ${own}, which the branches above it lose too`, value: true },
  ];
  return shell.openOverlay(<Menu question={`Delete ${name}`} items={items} onAccept={offer} />);
}

/** If uncommitted changes are in the way, it asks whether to set them aside. */
async function checkOut({ shell, go, options }: Home, name: string): Promise<void> {
  const switchWith = (chosen: SwitchOptions): Promise<void> =>
    go.carryOut((session) => switchTo(session, name, chosen));
  try {
    await switchWith(options);
  } catch (error) {
    if (!(error instanceof NeedsAutostash)) throw error;
    const items = [
      { label: 'No, stay here', value: false },
      { label: `Yes, set them aside, switch to ${name}, and bring them back`, value: true },
    ];
    const onAccept = (autostash: boolean): void | Promise<void> =>
      autostash ? switchWith({ ...options, autostash }) : undefined;
    shell.openOverlay(<Menu question="Take the uncommitted changes along?" items={items} onAccept={onAccept} />);
    shell.say(`The ${error.message}.`);
  }
}

function walkingActions(home: Home): Actions<'branches'> {
  const { branches, bases } = home.snapshot;
  const current = branches.find((branch) => branch.current);
  const base = bases.find(({ name, isCurrent }) => (current ? name === current.base : isCurrent));
  const among =
    (find: () => readonly string[], otherwise: string): Action['run'] =>
    () => {
      const names = find().filter((name) => name !== current?.name);
      const [only, another] = names;
      if (only === undefined) return home.shell.say(otherwise);
      if (another === undefined) return checkOut(home, only);
      const items = names.map((name) => ({ label: name, value: name }));
      return home.shell.openOverlay(
        <Menu
          question="The stack forks. Check out which branch?"
          items={items}
          onAccept={(name) => checkOut(home, name)}
        />,
      );
    };
  const children = (): string[] =>
    branches
      .filter((each) => (current ? each.parent === current.name : each.parent === null && each.base === base?.name))
      .map(({ name }) => name);
  const tops = (): string[] => {
    const parents = new Set(branches.map(({ parent }) => parent));
    return children()
      .flatMap((child) => [...withDescendants(branches, child)])
      .filter((name) => !parents.has(name));
  };
  const bottom = (): string[] => {
    const parentOf = new Map(branches.map(({ name, parent }) => [name, parent]));
    let lowest = current?.name;
    for (let below = lowest; below; below = parentOf.get(below) ?? undefined) lowest = below;
    return lowest === undefined ? [] : [lowest];
  };
  const beneath = current && (current.parent ?? base?.local);
  return {
    up: among(children, 'No branch stands on the checked-out one.'),
    top: among(tops, 'No branch stands on the checked-out one.'),
    down: among(() => (beneath ? [beneath] : []), 'No branch lies beneath the checked-out one.'),
    bottom: among(bottom, 'No branch of its stack lies beneath the checked-out one.'),
  };
}

export function branchActions(home: Home): Actions<'branches'> {
  const { shell, go, options, snapshot, row } = home;
  const here =
    snapshot.branches.find(({ current }) => current)?.name ??
    snapshot.bases.find(({ isCurrent }) => isCurrent)?.local ??
    'HEAD';
  const local = row?.kind === 'base' ? row.base.local : row?.name;
  const branch = row?.kind === 'branch' && row.name !== 'HEAD' ? row.branch : undefined;
  const onBranch = (run: (branch: BranchStatus) => void | Promise<void>): Action => ({
    run: () => branch && run(branch),
    unless: !branch && 'put the cursor on a branch of a stack first',
  });
  const folding = onBranch(async ({ name }) =>
    go.offer(await prepareFoldBranch(shell.actionSession, { branch: name }, options)),
  );
  return {
    'check-out': {
      run: () => checkOut(home, local ?? ''),
      unless: local ? local === here && `${here} is checked out already` : 'there is no local branch here',
    },
    create: () => askForNewBranch(home, `Name of a new branch on ${here}`, {}),
    insert: () => askForNewBranch(home, `Name of a new branch between ${here} and its children`, { insert: true }),
    rename: onBranch(({ name }) =>
      askForName(
        home,
        `New name of ${name}`,
        (to) => prepareRenameBranch(shell.actionSession, { from: name, to }, options),
        name,
      ),
    ),
    fold: {
      ...folding,
      unless: folding.unless || (branch?.parent === null && `${branch.name} has no parent branch to fold into`),
    },
    delete: onBranch((chosen) => askToDelete(home, chosen)),
    ...walkingActions(home),
  };
}
