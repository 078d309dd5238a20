import { mergeBlobs } from '../../git/merge/blobs.ts';
import { entriesAt } from '../../git/objects/trees.ts';
import type { Sides } from '../../model/merge.ts';
import type { IndexEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { ConflictSet } from './conflict-set.ts';
import { entryText } from './entry-text.ts';
import { parseHunks, textBytes, type Piece } from './markers.ts';
import { MergeDocument } from './merge-document.ts';
import { LARGEST_FILE_SHOWN } from './size-limits.ts';
import { stageTexts, type StageTexts } from './stage-texts.ts';

/** git shortens the id of a merge base in a marker, but never to less than this. */
const SHORTEST_ID = 4;

/** The file to show comes first among the paths, as in a `Conflict`. */
export interface ConflictedFile {
  paths: readonly string[];
  stages: readonly IndexEntry[];
}

function needsBases(texts: StageTexts): texts is Sides<string> {
  return [texts.base, texts.onto, texts.commit].every(
    (text) => text !== undefined && text.length <= LARGEST_FILE_SHOWN,
  );
}

/** Asks git to merge the files once more, in the one style that shows each hunk's base. */
async function inDiff3Style(ws: Workspace, files: readonly Sides<string>[]): Promise<Map<StageTexts, Piece[]>> {
  const { store } = ws;
  const blobOf = (text: string): string => store.add('blob', textBytes(text));
  const blobs = files.map(({ base, onto, commit }) => ({
    base: blobOf(base),
    onto: blobOf(onto),
    commit: blobOf(commit),
  }));
  const merge = await mergeBlobs(store, blobs, 'diff3');
  const labels = { ...merge.labels, base: merge.labels.base.slice(0, SHORTEST_ID) };
  const entries = await entriesAt(store, merge.tree, [...files.keys()].map(String));
  const pieces = new Map<StageTexts, Piece[]>();
  for (const [n, texts] of files.entries()) {
    const marked = await entryText(ws, entries.get(String(n)));
    pieces.set(texts, parseHunks(marked ?? '', labels, texts));
  }
  return pieces;
}

/** Each file as git merged it. However many there are, this asks git for one merge. */
export async function readDocuments(set: ConflictSet, files: readonly ConflictedFile[]): Promise<MergeDocument[]> {
  const { ws, merge } = set;
  const read = await Promise.all(
    files.map(async ({ paths: [path = ''], stages }) => {
      const own = stages.filter((entry) => entry.path === path);
      return { marked: (await entryText(ws, set.merged(path))) ?? '', texts: await stageTexts(ws, own) };
    }),
  );
  const diff3 = await inDiff3Style(ws, read.map(({ texts }) => texts).filter(needsBases));
  return read.map(({ marked, texts }) =>
    MergeDocument.parse(marked, { labels: merge.labels, stages: texts, diff3: diff3.get(texts) }),
  );
}
