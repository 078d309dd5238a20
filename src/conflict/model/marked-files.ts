import { entriesAt } from '../../git/objects/trees.ts';
import { stagesByPath } from '../../model/conflict-groups.ts';
import type { MergeResult } from '../../model/merge.ts';
import { isRegularFile, type TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageTexts } from './stage-texts.ts';
import { byteText, parseHunks, type Piece } from './markers.ts';

export interface MarkedFile {
  path: string;
  entry: TreeEntry;
  pieces: Piece[];
}

/** The files in which the merge left markers. */
export async function markedFiles(ws: Workspace, merge: MergeResult): Promise<MarkedFile[]> {
  const stages = stagesByPath(merge);
  const entries = [...(await entriesAt(ws.store, merge.tree, stages.keys()))].filter(([, entry]) =>
    isRegularFile(entry),
  );
  const files = entries.map(async ([path, entry]) => {
    const text = byteText(await ws.store.read(entry.oid, 'blob'));
    return { path, entry, pieces: parseHunks(text, merge.labels, await stageTexts(ws, stages.get(path) ?? [])) };
  });
  return (await Promise.all(files)).filter(({ pieces }) => pieces.length > 1);
}
