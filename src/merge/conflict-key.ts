import { createHash } from 'node:crypto';
import type { ObjectStore } from '../git/objects/store.ts';
import { entriesAt } from '../git/objects/trees.ts';
import { noteOf, type Group } from '../model/conflict-groups.ts';
import type { MergeResult, Sides } from '../model/merge.ts';
import { isRegularFile, pathsOf, type IndexEntry, type Oid } from '../model/objects.ts';
import { withOtherLabels } from './labels.ts';

const NO_LABELS: Sides<string> = { base: '', onto: '', commit: '' };

/** A label names the commit beneath, whose id differs between a forecast and the real replay. */
async function withoutLabels(store: ObjectStore, entry: IndexEntry, labels: Sides<string>): Promise<Oid> {
  if (!isRegularFile(entry)) return entry.oid;
  return store.idOf('blob', withOtherLabels(await store.read(entry.oid, 'blob'), labels, NO_LABELS));
}

/** The same wherever the same blobs conflict at the same paths. It does not depend on any commit's id. */
export async function conflictKey(store: ObjectStore, merge: MergeResult, group: Group): Promise<string> {
  // Only a rename puts merged text, which may hold markers, into a stage.
  const mayHoldMarkers = noteOf(group, 'rename') !== undefined;
  const stages = await Promise.all(
    group.stages.map(async (entry) => {
      const oid = mayHoldMarkers ? await withoutLabels(store, entry, merge.labels) : entry.oid;
      return `${entry.path}\0${entry.stage} ${entry.mode} ${oid}`;
    }),
  );
  // A directory has no stages. What it holds goes into the conflict all the same.
  const unmerged = new Set(pathsOf(group.stages));
  const others = group.paths.filter((path) => !unmerged.has(path));
  const entries = await entriesAt(store, merge.tree, others);
  const around = others.map((path) => `${path}\0${entries.get(path)?.mode} ${entries.get(path)?.oid}`);
  return createHash('sha256')
    .update(JSON.stringify([stages.sort(), around.sort()]))
    .digest('hex');
}
