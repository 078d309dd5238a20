import { entriesAt } from '../../git/objects/trees.ts';
import { stagesByPath } from '../../model/conflict-groups.ts';
import type { MergeResult } from '../../model/merge.ts';
import { isRegularFile, pathsOf, type TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageTexts } from './stage-texts.ts';
import { entryText } from './entry-text.ts';
import { pathsWithMarkers } from './leftovers.ts';
import { parseHunks, type Piece } from './markers.ts';
import { LARGEST_FILE_REMEMBERED } from './size-limits.ts';

export interface MarkedFile {
  path: string;
  entry: TreeEntry;
  pieces: Piece[];
}

/** The files in which the merge left markers, apart from those that are too large to remember. */
export async function markedFiles(ws: Workspace, merge: MergeResult): Promise<MarkedFile[]> {
  const stages = stagesByPath(merge);
  const entries = await entriesAt(ws.store, merge.tree, stages.keys());
  const files = [...entries].map(async ([path, entry]): Promise<MarkedFile[]> => {
    const text = await entryText(ws, entry, LARGEST_FILE_REMEMBERED);
    if (text === undefined) return [];
    return [{ path, entry, pieces: parseHunks(text, merge.labels, await stageTexts(ws, stages.get(path) ?? [])) }];
  });
  return (await Promise.all(files)).flat().filter(({ pieces }) => pieces.length > 1);
}

/** By path: the files in which the merge left markers, whatever their size. */
export async function markedEntries(ws: Workspace, merge: MergeResult): Promise<Map<string, TreeEntry>> {
  const entries = [...(await entriesAt(ws.store, merge.tree, pathsOf(merge.stages)))];
  const large = await Promise.all(
    entries.map(async ([path, entry]) =>
      isRegularFile(entry) && (await ws.store.sizeOf(entry.oid)) > LARGEST_FILE_REMEMBERED ? [{ ...entry, path }] : [],
    ),
  );
  const marked = new Set([
    ...pathsOf(await markedFiles(ws, merge)),
    ...(await pathsWithMarkers(ws, merge, large.flat())),
  ]);
  return new Map(entries.filter(([path]) => marked.has(path)));
}
