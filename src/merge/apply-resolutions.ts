import type { ObjectStore } from '../git/objects/store.ts';
import { editTree, entriesAt } from '../git/objects/trees.ts';
import { groupConflicts, type Group } from '../model/conflict-groups.ts';
import { cleanMerge, type MergeResult } from '../model/merge.ts';
import { sameEntry, type Oid, type TreeEntry } from '../model/objects.ts';
import type { Resolution, Resolutions } from '../model/resolution.ts';
import { conflictKey } from './conflict-key.ts';

/** A resolution must settle the whole conflict, and overwrite nothing that its author has not seen. */
async function fits(store: ObjectStore, tree: Oid, group: Group, resolution: Resolution): Promise<boolean> {
  const { entries, replaces, openMarkers } = resolution;
  const results = new Map(entries.map(({ path, entry }) => [path, entry ?? undefined]));
  if (openMarkers || !group.stages.every(({ path }) => results.has(path))) return false;
  const present = await entriesAt(
    store,
    tree,
    replaces.map(({ path }) => path),
  );
  return replaces.every(
    ({ path, entry }) =>
      sameEntry(present.get(path), entry ?? undefined) || sameEntry(present.get(path), results.get(path)),
  );
}

/** The merge without the conflicts that are resolved. It is clean if that is all of them. */
export async function applyResolutions(
  store: ObjectStore,
  merge: MergeResult,
  resolutions: Resolutions,
): Promise<{ merge: MergeResult; used: Resolution[] }> {
  const used: Resolution[] = [];
  if (merge.clean || resolutions.size === 0) return { merge, used };
  const groups = groupConflicts(merge);
  const resolved: Group[] = [];
  let { tree } = merge;
  // New contents for files wait for each other, or their directory would be written once for each.
  const waiting: (readonly [string, TreeEntry | undefined])[] = [];
  const applyWaiting = async (): Promise<void> => {
    if (waiting.length) tree = await editTree(store, tree, waiting.splice(0));
  };
  for (const group of groups) {
    const resolution = resolutions.get(await conflictKey(store, merge, group));
    if (!resolution) continue;
    const mayWait = group.paths.length === 1 && group.stages.length > 1 && resolution.replaces.length === 0;
    if (!mayWait) await applyWaiting();
    if (!(await fits(store, tree, group, resolution))) continue;
    for (const { path, entry } of resolution.entries) waiting.push([path, entry ?? undefined]);
    if (!mayWait) await applyWaiting();
    resolved.push(group);
    used.push(resolution);
  }
  await applyWaiting();
  if (resolved.length === 0) return { merge, used };
  if (resolved.length === groups.length) return { merge: cleanMerge(tree), used };

  const settledStages = new Set(resolved.flatMap((group) => group.stages));
  const settledNotes = new Set(resolved.flatMap((group) => group.notes));
  const stages = merge.stages.filter((entry) => !settledStages.has(entry));
  const notes = merge.notes.filter((note) => !settledNotes.has(note));
  // A conflict about a directory may have been resolved after one inside it, and so be keyed by that one's result.
  const rest = await applyResolutions(store, { ...merge, tree, stages, notes }, resolutions);
  return { merge: rest.merge, used: [...used, ...rest.used] };
}
