import { changedFiles, entriesAt, type PathChange } from '../git/objects/trees.ts';
import { sameEntry } from '../model/objects.ts';
import type { Plan, Step } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { changeOf } from './step-change.ts';

export const READ_AHEAD_STEPS = 128;

/**
 * Asks for the objects that the next steps will need, all at once, in place of a round trip for each.
 * In a partial clone this is also what turns many fetches into one.
 */
export async function readAhead(ws: Workspace, plan: Plan, steps: readonly Step[]): Promise<void> {
  const { store } = ws;
  const changesOf = async (step: Step): Promise<PathChange[]> => {
    if (step.kind !== 'pick' && step.kind !== 'fold' && step.kind !== 'revert') return [];
    const { base, commit } = await changeOf(store, step);
    return changedFiles(store, base, commit);
  };
  const changes = (await Promise.all(steps.map(changesOf))).flat();
  const theirs = await entriesAt(
    store,
    await store.treeOf(plan.target.oid),
    changes.map((change) => change.path),
  );
  if (!store.promisor) return;

  const first = new Map(changes.toReversed().map((change) => [change.path, change.before]));
  const contested = changes.filter(
    ({ path, before, after }) => before && after && theirs.has(path) && !sameEntry(first.get(path), theirs.get(path)),
  );
  await store.fetchMissing(contested.flatMap(({ path, before, after }) => [before, after, theirs.get(path)]));
}
