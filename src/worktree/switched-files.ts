import type { ObjectStore } from '../git/objects/store.ts';
import { changedFiles, type PathChange } from '../git/objects/trees.ts';
import type { Transition } from '../model/effects.ts';
import type { Oid } from '../model/objects.ts';
import type { WrittenFile } from './prompts.ts';

const latest = new WeakMap<ObjectStore, Transition<Oid> & { changes: readonly PathChange[] }>();

/** The files that a switch changes. Its plan and its check both ask, and the answer depends on the trees alone. */
export async function switchedFiles(
  store: ObjectStore,
  { before, after }: Transition<Oid>,
): Promise<readonly PathChange[]> {
  const known = latest.get(store);
  if (known?.before === before && known.after === after) return known.changes;
  const changes = await changedFiles(store, before, after);
  latest.set(store, { before, after, changes });
  return changes;
}

export async function filesWrittenBy(store: ObjectStore, trees: Transition<Oid>): Promise<WrittenFile[]> {
  return (await switchedFiles(store, trees)).flatMap(({ path, after }) => (after ? { path, ...after } : []));
}
