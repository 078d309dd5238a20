import type { ObjectStore } from '../git/objects/store.ts';
import { changedFiles, type PathChange } from '../git/objects/trees.ts';
import type { Transition } from '../model/effects.ts';
import type { Oid } from '../model/objects.ts';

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
