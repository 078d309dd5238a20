import type { ObjectStore } from '../git/objects/store.ts';
import { changedFiles, editTree } from '../git/objects/trees.ts';
import type { Transition } from '../model/effects.ts';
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
  const before = await store.treeOf(from);
  const after = await store.treeOf(step.commit);
  return step.kind === 'revert' ? { base: after, commit: before } : { base: before, commit: after };
}

/** The part of a step's change that is at these paths. */
export async function changeAtPaths(
  store: ObjectStore,
  step: Step,
  paths: readonly string[],
): Promise<Transition<Oid>> {
  const { base, commit } = await changeOf(store, step);
  const wanted = new Set(paths);
  const changes = (await changedFiles(store, base, commit)).filter(({ path }) => wanted.has(path));
  const entries = new Map(changes.map(({ path, after }) => [path, after]));
  return { before: base, after: await editTree(store, base, entries) };
}
