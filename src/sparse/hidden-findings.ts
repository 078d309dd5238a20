/** What the doctor says about hidden work, and how it brings that back. */
import { entryAt } from '../git/objects/trees.ts';
import type { PathState, PathTransition } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import { addTo } from '../model/lists.ts';
import { pathsOf, sameEntry, shortOid, type TreeEntry } from '../model/objects.ts';
import { shortRefName } from '../model/refs.ts';
import type { FileChange } from '../model/report.ts';
import { count, listed } from '../text/display.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';
import { currentStates, matchingFiles, stateOf } from '../worktree/path-states.ts';
import type { Diagnosis } from './diagnosis.ts';
import type { HiddenChange } from './hidden-work.ts';
import { reapply } from './reapply.ts';

/** A hidden change, and the diff that is missing today. */
type Missing = HiddenChange & FileChange;
type Recoverable = Missing & { state: PathState };

function sourcesOf(work: readonly HiddenChange[]): string[] {
  return [...new Set(work.flatMap(({ resets }) => resets.map(({ from }) => from)))];
}

function whatWasHidden(work: readonly HiddenChange[]): string {
  const sources = sourcesOf(work).map(shortOid);
  const resets = `${sources.length > 1 ? 'Resets' : 'A reset'} from ${listed(sources, 3)}`;
  return `${resets} hid changes to ${count(work.length, 'file')} outside the cone`;
}

function doubtAbout(work: readonly HiddenChange[]): string {
  const resets = work.flatMap((change) => change.resets);
  const unsure = [...new Set(resets.filter((reset) => reset.unsure).map(({ from }) => shortOid(from)))];
  if (unsure.length === 0) return '';
  if (sourcesOf(work).length === 1) return ' If that reset was --hard, they were meant to go.';
  return ` If the reset from ${unsure.join(' or ')} was --hard, its changes were meant to go.`;
}

function changesOf(work: readonly Missing[]): FileChange[] {
  return work.map(({ path, before, after }) => ({ path, before, after }));
}

function recoveryFinding({ refs }: Workspace, work: readonly Recoverable[]): Diagnosis {
  const paths = work.map(({ path, state, after }): PathTransition => {
    return { path, before: state, after: { entries: state.entries, file: after ?? null } };
  });
  const homes = work.map(({ resets }) => resets[0].branch?.name);
  const others = [...new Set(homes.filter((name) => name !== refs.currentBranch))];
  const names = others.map((name) => (name ? shortRefName(name) : 'a deleted branch or a detached HEAD'));
  const here = refs.currentBranch ? shortRefName(refs.currentBranch) : 'a detached HEAD';
  const origin = others.length ? ` They come from ${listed(names)}, and you are now on ${here}.` : '';
  const keepers = work.map(({ resets }) => resets.at(-1)?.keptBy);
  const [keeper] = keepers.includes(undefined) ? [] : keepers;
  const safety = keeper ? ` They are not lost, since ${refs.spell(keeper)} has them.` : '';
  return {
    id: 'hidden-work',
    message: `${whatWasHidden(work)}: git status does not show them, and the next commit would lack them.${origin}${safety}${doubtAbout(work)}`,
    paths: pathsOf(work),
    changes: changesOf(work),
    harmless: keeper !== undefined,
    repair: {
      description: `bring them back as uncommitted changes${others.length ? ` on ${here}` : ''}`,
      paths,
      recoversFrom: sourcesOf(work),
    },
  };
}

function overlapFinding(work: readonly Missing[], harmless: boolean): Diagnosis {
  const source = shortOid(sourcesOf(work).at(-1) ?? '');
  return {
    id: 'hidden-work-overlaps',
    message: `${whatWasHidden(work)}, and later changes are in their way. Merge them by hand and commit the result; "git show ${source}:<path>" prints the hidden version.${doubtAbout(work)}`,
    paths: pathsOf(work),
    changes: changesOf(work),
    harmless,
  };
}

function asItWasMade(change: HiddenChange): Missing {
  return { ...change, before: change.left, after: change.lost };
}

async function findingsHere(ws: Workspace, work: readonly HiddenChange[]): Promise<Diagnosis[]> {
  const { here } = ws.repo;
  const disk = new Disk(here);
  const states = await currentStates(ws, here, pathsOf(work));
  const indexed = new Map([...states].map(([path, { entries }]) => [path, stateOf(path, entries[0]).file]));
  const unedited = await matchingFiles(ws, here, states, indexed);
  const restored = await matchingFiles(ws, here, states, new Map(work.map(({ path, lost }) => [path, lost ?? null])));
  const recoverable = new Map<string, Recoverable>();
  const conflicting: Missing[] = [];
  const edited: Missing[] = [];
  for (const change of work) {
    const { path } = change;
    const state = required(states.get(path), 'state');
    const isVisible = Boolean(state.file) || state.flag !== 'skip';
    if (isVisible && restored.has(path)) continue;
    const isEdited = state.entries.length > 1 || (Boolean(state.file) && !unedited.has(path));
    const before: TreeEntry | undefined = (isEdited ? state.file : indexed.get(path)) ?? undefined;
    const after = await reapply(ws, change, before);
    if (after === 'conflict' ? change.isReworked : sameEntry(after, before)) continue;
    const isBlocked = disk.stat(path)?.isDirectory() === true || disk.blockerOf(path) !== undefined;
    if (isEdited || (isBlocked && after)) edited.push(asItWasMade(change));
    else if (after === 'conflict' || recoverable.has(path)) conflicting.push(asItWasMade(change));
    else recoverable.set(path, { ...change, before, after, state });
  }
  const overlapping = [...conflicting, ...edited];
  return [
    ...(recoverable.size ? [recoveryFinding(ws, [...recoverable.values()])] : []),
    // An uncommitted edit may well be the user's own repair.
    ...(overlapping.length ? [overlapFinding(overlapping, conflicting.length === 0)] : []),
  ];
}

async function findingsElsewhere(ws: Workspace, work: readonly HiddenChange[]): Promise<Diagnosis[]> {
  const byBranch = new Map<string, Missing[]>();
  for (const change of work) {
    const branch = required(change.resets[0].branch, 'branch of hidden work');
    const current = await entryAt(ws.store, await ws.store.treeOf(branch.oid), change.path);
    const after = await reapply(ws, change, current);
    const isSettled = after === 'conflict' ? change.isReworked : sameEntry(after, current);
    if (!isSettled) addTo(byBranch, shortRefName(branch.name), asItWasMade(change));
  }
  return [...byBranch].map(([branch, missing]) => ({
    id: 'hidden-work',
    message: `${whatWasHidden(missing)}.${doubtAbout(missing)} They belong on ${branch}, so bring them back there: ${shellLine(['git', 'switch', branch])} && git replant doctor --fix`,
    paths: pathsOf(missing),
    changes: changesOf(missing),
  }));
}

export async function hiddenFindings(ws: Workspace, work: readonly HiddenChange[]): Promise<Diagnosis[]> {
  if (work.length === 0) return [];
  const here = work.filter(({ resets }) => resets[0].belongsHere);
  const elsewhere = work.filter(({ resets }) => !resets[0].belongsHere);
  return [...(await findingsHere(ws, here)), ...(await findingsElsewhere(ws, elsewhere))];
}
