import { entriesAt } from '../../git/objects/trees.ts';
import { stagesByPath } from '../../model/conflict-groups.ts';
import type { MergeResult } from '../../model/merge.ts';
import { isRegularFile, pathsOf, sameEntry, type IndexEntry, type TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageTexts } from './stage-texts.ts';
import { entryText } from './entry-text.ts';
import { hasMarkers } from './markers.ts';

/** A line that looks like a marker, and that a side has too, is part of the file. */
export async function holdsMarkers(
  ws: Workspace,
  merge: MergeResult,
  { path, text, stages }: { path: string; text: string; stages: readonly IndexEntry[] },
): Promise<boolean> {
  if (!/[<|>] /.test(text)) return hasMarkers(text, merge.labels);
  // Where a rename is in conflict, git puts merged text into a stage, and the markers in that are real.
  const isRenamed = merge.notes.some(({ type, paths }) => type.includes('rename') && paths.includes(path));
  const sides = await stageTexts(ws, stages);
  const hasMergedStage = isRenamed && Object.values(sides).some((side) => hasMarkers(side, merge.labels));
  return hasMarkers(text, merge.labels, hasMergedStage ? { onto: '', commit: '' } : sides);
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
  const found = suspects.map(async (entry) => {
    const { path } = entry;
    const text = (await entryText(ws, entry)) ?? '';
    return (await holdsMarkers(ws, merge, { path, text, stages: stages.get(path) ?? [] })) ? [path] : [];
  });
  return (await Promise.all(found)).flat();
}
