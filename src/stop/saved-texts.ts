/** What was decided in a forecast about conflicts that have come to a stop all the same. */
import { markedEntries } from '../conflict/model/marked-files.ts';
import { conflictKey } from '../merge/conflict-key.ts';
import { withMarkersOf } from '../merge/open-markers.ts';
import { groupConflicts } from '../model/conflict-groups.ts';
import type { MergeResult } from '../model/merge.ts';
import type { TreeEntry } from '../model/objects.ts';
import { discardSaved, readSaved, savedKeys } from '../storage/saved-resolutions.ts';
import type { Stop } from '../storage/stop-file.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface SavedText {
  entry: TreeEntry;
  hasOpenHunks: boolean;
}

/** By path, for conflicts about the lines of one file. A half-decided file counts only if the user accepted it with the plan. */
export async function savedTexts(ws: Workspace, stop: Stop, warnings: string[]): Promise<Map<string, SavedText>> {
  const { merge } = stop.halt;
  const { resolvedAhead = [] } = stop;
  const texts = new Map<string, SavedText>();
  if (merge.clean || resolvedAhead.length + savedKeys(ws.repo).length === 0) return texts;
  const marked = await markedEntries(ws, merge);
  for (const group of groupConflicts(merge)) {
    const key = await conflictKey(ws.store, merge, group);
    const accepted = resolvedAhead.find((each) => each.key === key);
    const resolution = accepted ?? readSaved(ws, key, warnings);
    if (!resolution || (resolution.openMarkers && !accepted)) continue;
    const [file, another] = (await withMarkersOf(ws.store, resolution, merge.labels)).entries;
    if (file?.entry && !another && marked.has(file.path))
      texts.set(file.path, { entry: file.entry, hasOpenHunks: resolution.openMarkers !== undefined });
  }
  return texts;
}

/** For the merge's conflicts at these paths, or for all of them. */
export async function discardSavedFor(ws: Workspace, merge: MergeResult, paths?: readonly string[]): Promise<void> {
  if (merge.clean || savedKeys(ws.repo).length === 0) return;
  const groups = groupConflicts(merge).filter((group) => !paths || group.paths.some((path) => paths.includes(path)));
  discardSaved(ws.repo, await Promise.all(groups.map((group) => conflictKey(ws.store, merge, group))));
}
