import type { ObjectStore } from '../git/objects/store.ts';
import { changedFiles, editTree } from '../git/objects/trees.ts';
import type { Oid } from '../model/objects.ts';
import type { Step } from '../model/plan.ts';

export interface TreePair {
  base: Oid;
  commit: Oid;
}

/** The change that a step applies, as the trees before and after it. For a merge: all that it brings in. */
export async function changeOf(store: ObjectStore, step: Step): Promise<TreePair> {
  if ('trees' in step && step.trees) return { base: step.trees.before, commit: step.trees.after };
  const from = 'from' in step ? step.from : ((await store.commit(step.commit)).parents[0] ?? null);
  const [before, after] = [await store.treeOf(from), await store.treeOf(step.commit)];
  if (step.kind === 'revert') return { base: after, commit: before };
  if (!('only' in step) || !step.only) return { base: before, commit: after };
  const only = new Set(step.only);
  const taken = (await changedFiles(store, before, after)).filter((change) => only.has(change.path));
  return {
    base: before,
    commit: await editTree(
      store,
      before,
      taken.map((change) => [change.path, change.after]),
    ),
  };
}
