import { changedFiles, entriesAt, type PathChange } from '../git/objects/trees.ts';
import { LARGEST_BLOB_MERGED_IN_PROCESS } from '../merge/merger.ts';
import { isRegularFile, pathsOf, sameEntry } from '../model/objects.ts';
import { standsForCommit, type Plan, type Step } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { changeOf } from './step-change.ts';

export const READ_AHEAD_STEPS = 256;
/** For fewer commits, reading their trees costs less than starting a git to compare them. */
const FEWEST_COMPARED_BY_GIT = 16;
/** Beyond this, reading ahead could push out of memory what it was meant to bring in. */
const MOST_FILES_READ_AHEAD = 1000;

/** Asks for what the next steps will need, all at once. In a partial clone, this turns many fetches into one. */
export async function readAhead(ws: Workspace, plan: Plan, steps: readonly Step[]): Promise<void> {
  const { store } = ws;
  const merging = steps.filter(({ kind }) => kind === 'pick' || kind === 'fold' || kind === 'revert');
  const picks = merging.filter((step) => step.kind !== 'revert' && standsForCommit(step)).map(({ commit }) => commit);
  const known = await ws.changes.toReplay(picks.length < FEWEST_COMPARED_BY_GIT ? [] : picks);
  const changesOf = async (step: Step): Promise<PathChange[]> => {
    const { base, commit } = await changeOf(store, step);
    return changedFiles(store, base, commit);
  };
  const changes = (await Promise.all(merging.map(async (step) => known.get(step.commit) ?? changesOf(step)))).flat();
  const target = await store.treeOf(plan.target.oid);
  const inTarget = await entriesAt(store, target, pathsOf(changes));
  const first = new Map(changes.toReversed().map((change) => [change.path, change.before]));
  const contested = changes.filter(
    ({ path, before, after }) =>
      [before, after, inTarget.get(path)].every(isRegularFile) && !sameEntry(first.get(path), inTarget.get(path)),
  );
  const versions = contested.flatMap(({ path, before, after }) => [before, after, inTarget.get(path)]);
  await store.fetchMissing(versions);
  if (contested.length > MOST_FILES_READ_AHEAD) return;
  await Promise.all([
    ws.merger(plan.strategyOptions).prepareFor(target, pathsOf(contested)),
    ...versions.map(async (entry) => entry && store.blobUpTo(entry.oid, LARGEST_BLOB_MERGED_IN_PROCESS)),
  ]);
}
