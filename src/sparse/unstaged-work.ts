/** Recovered changes outside the cone stay unstaged through `git add -A` and `git commit -a`. */
import type { Cone } from '../git/cone.ts';
import type { PathTransition } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import { MODE, pathsOf, sameEntry } from '../model/objects.ts';
import type { FileChange } from '../model/report.ts';
import type { ShownWork } from '../storage/operation-log.ts';
import { count } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { currentStates, entriesFromDisk, matchingFiles, stateOf } from '../worktree/path-states.ts';
import type { Diagnosis } from './diagnosis.ts';
import type { Checkout } from './reset-mode.ts';
import type { ShownPaths } from './shown-paths.ts';

export type UnstagedChange = FileChange & { shown: ShownWork };

export async function unstagedWork(ws: Workspace, cone: Cone, shown: ShownPaths): Promise<UnstagedChange[]> {
  const { here } = ws.repo;
  const { recovered } = shown;
  const states = await currentStates(ws, here, [...(await cone.outside([...recovered.keys()]))].sort());
  const indexed = new Map([...states].map(([path, { entries }]) => [path, stateOf(path, entries[0]).file]));
  const staged = await matchingFiles(ws, here, states, indexed);
  return [...states].flatMap(([path, { entries, flag, file }]) => {
    const [entry] = entries;
    if (staged.has(path) || flag === 'skip' || entries.length > 1 || entry?.mode === MODE.submodule) return [];
    const recovery = required(recovered.get(path), 'recovery');
    // Once the work has been staged, a later edit of the file is an ordinary one.
    if (!sameEntry(entry, recovery.entry)) return [];
    return [{ path, before: entry, after: file ?? undefined, shown: recovery.shown }];
  });
}

/** Unstaged work is a problem once the user has committed, or has staged everything else. */
export async function skippedFindings(
  { moves, local }: Checkout,
  cone: Cone,
  unstaged: readonly UnstagedChange[],
): Promise<Diagnosis[]> {
  if (unstaged.length === 0) return [];
  const outside = await cone.outside(pathsOf(local));
  const inside = local.filter(({ path }) => !outside.has(path));
  const isConeStaged = inside.length > 0 && inside.every((change) => !change.unstaged);
  const hasCommittedSince = ({ head }: ShownWork): boolean => {
    const then = moves.all.findIndex(({ oid }) => oid === head);
    return moves.all.slice(0, then < 0 ? undefined : then).some(({ kind }) => kind === 'commit');
  };
  const skipped = unstaged.filter(({ shown }) => hasCommittedSince(shown) || (isConeStaged && !shown.hadStaged));
  if (skipped.length === 0) return [];
  const state = skipped.some(({ shown }) => hasCommittedSince(shown))
    ? 'were left out of your last commit'
    : 'are not staged, although everything in the cone is';
  return [
    {
      id: 'skipped-work',
      message: `The recovered changes to ${count(skipped.length, 'file')} outside the cone ${state}. "git add -A" and "git commit -a" skip such files.`,
      paths: pathsOf(skipped),
      changes: skipped.map(({ path, before, after }) => ({ path, before, after })),
      repair: { description: 'stage them, for you to commit or amend', paths: [], stages: pathsOf(skipped) },
    },
  ];
}

/** As `git add --sparse` would stage them. */
export async function staging(ws: Workspace, paths: readonly string[]): Promise<PathTransition[]> {
  if (paths.length === 0) return [];
  const states = await currentStates(ws, ws.repo.here, paths);
  const added = await entriesFromDisk(ws.repo.here, states, paths);
  return [...states].map(([path, state]) => ({
    path,
    before: { ...state, file: undefined },
    after: { entries: stateOf(path, added.get(path)).entries },
  }));
}
