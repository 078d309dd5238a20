import { entriesAt } from '../../git/objects/trees.ts';
import { stagesByPath } from '../../model/conflict-groups.ts';
import type { MergeResult } from '../../model/merge.ts';
import { isRegularFile, pathsOf, sameEntry, type TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageTexts } from './stage-texts.ts';
import { entryText } from './entry-text.ts';
import { hasMarkers } from './markers.ts';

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
    const sides = text.includes('<<<<<<< ') ? await stageTexts(ws, stages.get(path) ?? []) : {};
    return hasMarkers(text, merge.labels, sides) ? [path] : [];
  });
  return (await Promise.all(found)).flat();
}
