/** Where git finds the changed lines between two trees. */
import type { Oid } from '../model/objects.ts';
import type { Git } from './process.ts';

export interface LineRange {
  /** How many lines come before it. */
  start: number;
  length: number;
}

export interface HunkRanges {
  before: LineRange;
  after: LineRange;
}

/** An empty range is numbered by the line before it, and any other by its first line. */
function lineRange(number: string | undefined, length = '1'): LineRange {
  return { start: Number(number) - (length === '0' ? 0 : 1), length: Number(length) };
}

/** Gives a way to look up the hunks between two blobs, which have no context. A binary file has none. */
export async function hunksBetween(
  git: Git,
  before: Oid,
  after: Oid,
): Promise<(before: Oid | undefined, after: Oid | undefined) => HunkRanges[]> {
  const options = ['--patch', '--unified=0', '-M', '--full-index', '--no-textconv', '--no-ext-diff', '--no-color'];
  // GIT_DIFF_OPTS outranks --unified.
  const output = await git.with({ GIT_DIFF_OPTS: '--unified=0' }).run(['diff-tree', ...options, before, after]);
  const byBlobs = new Map<string, HunkRanges[]>();
  let hunks: HunkRanges[] = [];
  for (const line of output.toString('latin1').split('\n')) {
    const blobs = /^index (\w+\.\.\w+)/.exec(line)?.[1];
    const header = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/.exec(line);
    if (blobs) {
      hunks = [];
      byBlobs.set(blobs, hunks);
    } else if (header) hunks.push({ before: lineRange(header[1], header[2]), after: lineRange(header[3], header[4]) });
  }
  const missing = '0'.repeat(before.length);
  return (old = missing, next = missing) => byBlobs.get(`${old}..${next}`) ?? [];
}
