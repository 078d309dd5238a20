import { entriesAt } from '../../git/objects/trees.ts';
import { stagesByPath } from '../../model/conflict-groups.ts';
import type { MergeResult } from '../../model/merge.ts';
import type { TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageTexts } from './stage-texts.ts';
import { entryText } from './entry-text.ts';
import { parseHunks, type Piece } from './markers.ts';

export interface MarkedFile {
  path: string;
  entry: TreeEntry;
  pieces: Piece[];
}

/** The files in which the merge left markers. */
export async function markedFiles(ws: Workspace, merge: MergeResult): Promise<MarkedFile[]> {
  const stages = stagesByPath(merge);
  const entries = await entriesAt(ws.store, merge.tree, stages.keys());
  const files = [...entries].map(async ([path, entry]): Promise<MarkedFile[]> => {
    const text = await entryText(ws, entry);
    if (text === undefined) return [];
    return [{ path, entry, pieces: parseHunks(text, merge.labels, await stageTexts(ws, stages.get(path) ?? [])) }];
  });
  return (await Promise.all(files)).flat().filter(({ pieces }) => pieces.length > 1);
}
