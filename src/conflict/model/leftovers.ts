import { entriesAt } from '../../git/objects/trees.ts';
import { stagesByPath } from '../../model/conflict-groups.ts';
import { cached } from '../../model/lists.ts';
import type { MergeResult } from '../../model/merge.ts';
import { isRegularFile, pathsOf, sameEntry, type IndexEntry, type TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageTexts } from './stage-texts.ts';
import { markerText } from './marker-lines.ts';
import { hasMarkers } from './markers.ts';

const EMPTY_SIDES = { onto: '', commit: '' };

/** A refused --continue asks twice about a file, and the merge editor after each decision. */
const verdicts = new WeakMap<Workspace, Map<string, boolean>>();

/** A line that looks like a marker, and that a side has too, is part of the file. */
export async function holdsMarkers(
  ws: Workspace,
  merge: MergeResult,
  { path, data, stages }: { path: string; data: Buffer; stages: readonly IndexEntry[] },
): Promise<boolean> {
  const text = markerText(data, merge.labels);
  if (!/[<|>] /.test(text)) return hasMarkers(text, merge.labels);
  // The sides can only excuse a marker, so without one they need not be read.
  if (!hasMarkers(text, merge.labels, EMPTY_SIDES)) return false;
  // Where a rename is in conflict, git puts merged text into a stage, and the markers in that are real.
  const isRenamed = merge.notes.some(({ type, paths }) => type.includes('rename') && paths.includes(path));
  const sides = await stageTexts(ws, stages, (side) => markerText(side, merge.labels));
  const hasMergedStage = isRenamed && Object.values(sides).some((side) => hasMarkers(side, merge.labels));
  return hasMarkers(text, merge.labels, hasMergedStage ? EMPTY_SIDES : sides);
}

/** The ones among these staged files that still hold a marker of the merge. */
export async function pathsWithMarkers(
  ws: Workspace,
  merge: MergeResult,
  staged: readonly (TreeEntry & { path: string })[],
): Promise<string[]> {
  if (merge.clean) return [];
  const stages = stagesByPath(merge);
  const merged = await entriesAt(ws.store, merge.tree, pathsOf(staged));
  const suspects = staged.filter(
    (entry) => isRegularFile(entry) && (stages.has(entry.path) || !sameEntry(entry, merged.get(entry.path))),
  );
  const known = cached(verdicts, ws, () => new Map<string, boolean>());
  const found = suspects.map(async (entry) => {
    const { path } = entry;
    const own = stages.get(path) ?? [];
    const key = JSON.stringify([entry.oid, own, merge.tree, merge.labels]);
    const isMarked =
      known.get(key) ??
      (await holdsMarkers(ws, merge, { path, data: await ws.store.read(entry.oid, 'blob'), stages: own }));
    known.set(key, isMarked);
    return isMarked ? [path] : [];
  });
  return (await Promise.all(found)).flat();
}
