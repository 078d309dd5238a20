/** The files on which a repository's merges conflicted, with a way to check a resolution against the committed one. */
import { isHunk, parseHunks } from '../../src/conflict/model/markers.ts';
import { MergeDocument, type HunkRegion } from '../../src/conflict/model/merge-document.ts';
import { LARGEST_FILE_SHOWN } from '../../src/conflict/model/size-limits.ts';
import { withoutWhitespace } from '../../src/conflict/suggest/words.ts';
import type { Sides } from '../../src/model/merge.ts';
import { toByteText } from '../../src/text/bytes.ts';
import { linesOf } from '../../src/text/lines.ts';
import type { Repo } from '#test-support/repo';
import { mergesOf, type Merge } from './clones.ts';

/** Plain data, so that it can be kept as JSON. All text has one character for each byte. */
export interface ConflictedFile {
  merge: string;
  path: string;
  labels: Sides<string>;
  stages: Partial<Sides<string>>;
  /** As git merges it by default, and in its diff3 style. */
  marked: string;
  diff3: string;
  committed: string;
}

interface Merged {
  tree: string;
  /** For each conflicted path, the blobs of its stages. */
  blobs: Map<string, Partial<Sides<string>>>;
}

const CONTEXT_LINES = 2;
const MERGES_AT_ONCE = 100;
/** One mass reformatting must not decide the result. */
const MOST_FILES_OF_A_MERGE = 10;
const STAGE_NAMES = ['base', 'onto', 'commit'] as const;

const nonBlankLines = (text: string) => linesOf(text).map(withoutWhitespace).filter(Boolean);

export function documentOf({ marked, diff3, labels, stages }: ConflictedFile): MergeDocument {
  return MergeDocument.parse(marked, { labels, stages, diff3: parseHunks(diff3, labels, stages) });
}

/** A text must stand in the committed file between the same lines as the hunk did, whitespace aside. */
export function committedTest(
  file: ConflictedFile,
  { regions }: MergeDocument,
): (hunk: HunkRegion, text: string) => boolean {
  // A NUL stands for each end of the file.
  const committed = `\0${withoutWhitespace(file.committed)}\0`;
  const linesAt = (n: number): string[] => {
    const region = regions[n];
    const lines = region?.kind === 'clean' ? nonBlankLines(region.text) : [];
    return [...(n === 0 ? ['\0'] : []), ...lines, ...(n === regions.length - 1 ? ['\0'] : [])];
  };
  return (hunk: HunkRegion, text: string): boolean => {
    const at = regions.indexOf(hunk);
    const before = linesAt(at - 1).slice(-CONTEXT_LINES);
    const after = linesAt(at + 1).slice(0, CONTEXT_LINES);
    return committed.includes([...before, withoutWhitespace(text), ...after].join(''));
  };
}

function redo(repo: Repo, merges: Merge[], style: string): Merged[] {
  if (merges.length === 0) return [];
  const input = merges.map(([, first, second]) => `${first} ${second}\n`).join('');
  const command = ['merge-tree', '--stdin', '--no-messages', '--allow-unrelated-histories'];
  const output = repo.git('-c', `merge.conflictStyle=${style}`, ...command, { input });
  return output
    .split('\0\0')
    .filter(Boolean)
    .map((record) => {
      const [, tree = '', ...entries] = record.split('\0');
      const blobs: Merged['blobs'] = new Map();
      for (const entry of entries) {
        const [, oid, stage, path] = /^100\d+ (\w+) (\d)\t(.*)$/.exec(entry) ?? [];
        const name = STAGE_NAMES[Number(stage) - 1];
        if (path && name) blobs.set(path, { ...blobs.get(path), [name]: oid });
      }
      return { tree, blobs };
    });
}

/** Undefined for a name that is no blob. */
function readBlobs(repo: Repo, names: string[]): (string | undefined)[] {
  const input = names.map((name) => `${name}\n`).join('');
  const output = toByteText(repo.run('git', ['cat-file', '--batch'], { input }).stdout);
  let at = 0;
  return names.map(() => {
    const start = output.indexOf('\n', at) + 1;
    const [, type, size] = /^\w+ (\w+) (\d+)\n$/.exec(output.slice(at, start)) ?? [];
    at = size === undefined ? start : start + Number(size) + 1;
    return type === 'blob' ? output.slice(start, at - 1) : undefined;
  });
}

function* filesOfMerge(repo: Repo, [merge, first, second]: Merge, merged: Merged, diff3Tree: string) {
  for (const [path, blobs] of merged.blobs) {
    if (!blobs.onto || !blobs.commit) continue;
    const inTrees = [merged.tree, diff3Tree, merge].map((tree) => `${tree}:${path}`);
    const names = [...inTrees, blobs.onto, blobs.commit, ...(blobs.base ? [blobs.base] : [])];
    const [marked, diff3, committed, onto, commit, base] = readBlobs(repo, names);
    if (!marked || !diff3 || committed === undefined || marked.length > LARGEST_FILE_SHOWN) continue;
    const labels = { base: '', onto: first, commit: second };
    yield { merge, path, labels, stages: { base, onto, commit }, marked, diff3, committed };
  }
}

/** From the newest merges. A file whose hunks have all come up before is left out. */
export function conflictedFiles(repo: Repo, mostFiles: number): ConflictedFile[] {
  const files: ConflictedFile[] = [];
  const seen = new Set<string>();
  const all = mergesOf(repo);
  for (let at = 0; at < all.length; at += MERGES_AT_ONCE) {
    const merges = all.slice(at, at + MERGES_AT_ONCE);
    const results = redo(repo, merges, 'merge');
    const conflicted = merges.flatMap((merge, n) => (results[n]?.blobs.size ? { merge, merged: results[n] } : []));
    const inDiff3 = redo(
      repo,
      conflicted.map(({ merge }) => merge),
      'diff3',
    );
    for (const [n, { merge, merged }] of conflicted.entries()) {
      const limit = files.length + MOST_FILES_OF_A_MERGE;
      for (const file of filesOfMerge(repo, merge, merged, inDiff3[n]?.tree ?? '')) {
        const hunks = parseHunks(file.marked, file.labels, file.stages).filter(isHunk);
        const keys = hunks.map(({ onto, commit }) => [onto, commit].sort().join('\0'));
        if (keys.every((key) => seen.has(key))) continue;
        for (const key of keys) seen.add(key);
        files.push(file);
        if (files.length === mostFiles) return files;
        if (files.length === limit) break;
      }
    }
  }
  return files;
}
