/** Applies a hidden change to the file as it is today. */
import { mergeBlobs } from '../git/merge/blobs.ts';
import { entryAt } from '../git/objects/trees.ts';
import { isRegularFile, sameEntry, type TreeEntry } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { HiddenChange } from './hidden-work.ts';

/** Undefined is a file that is deleted. */
export type Reapplied = TreeEntry | undefined | 'conflict';

export async function reapply(
  { store }: Workspace,
  { left, lost }: HiddenChange,
  current: TreeEntry | undefined,
): Promise<Reapplied> {
  if (sameEntry(current, left) || sameEntry(current, lost)) return lost;
  if (!left || !lost || !current || ![left, lost, current].every(isRegularFile)) return 'conflict';
  await store.fetchMissing([left, lost, current]);
  const { tree, stages } = await mergeBlobs(store, [{ base: left.oid, onto: current.oid, commit: lost.oid }]);
  const merged = await entryAt(store, tree, '0');
  if (stages.length || !merged) return 'conflict';
  const mode = lost.mode === left.mode ? current.mode : lost.mode;
  return { mode, oid: store.add('blob', await store.read(merged.oid, 'blob')) };
}
