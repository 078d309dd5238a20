/** Which lines differ between blobs. git's own diff says so, so that the answers agree with `git blame`. */
import { MODE, type Oid } from '../model/objects.ts';
import type { Transition } from '../model/effects.ts';
import type { ObjectStore } from './objects/store.ts';

/** Lines from `start` up to `end`, counted from 0. An empty range is the gap before `start`. */
export interface LineRange {
  start: number;
  end: number;
}

export type LineChange = Transition<LineRange>;

const OPTIONS = ['--patch', '--unified=0', '--inter-hunk-context=0', '--text', '--no-renames', '--no-ext-diff'];

/** A hunk's header names an empty range by the line above it. */
function rangeOf(first: string, length = '1'): LineRange {
  const start = Number(first) - (length === '0' ? 0 : 1);
  return { start, end: start + Number(length) };
}

/** The changes of each pair, in order. One git compares them all, as the numbered files of two trees. */
export async function lineChanges(store: ObjectStore, pairs: readonly Transition<Oid>[]): Promise<LineChange[][]> {
  if (pairs.length === 0) return [];
  const trees = (['before', 'after'] as const).map((side) => {
    const files = new Map(pairs.map((pair, n) => [String(n), { mode: MODE.file, oid: pair[side] }]));
    return store.add('tree', store.treeFormat.patch(Buffer.alloc(0), files));
  });
  // GIT_DIFF_OPTS would outrank --unified.
  const git = store.expose(trees).with({ GIT_DIFF_OPTS: '' });
  const patch = await git.run(['diff-tree', ...OPTIONS, '--no-textconv', '--no-prefix', ...trees]);
  const changes = pairs.map((): LineChange[] => []);
  let current: LineChange[] | undefined;
  for (const line of patch.toString('latin1').split('\n')) {
    const [, file] = /^diff --git (\d+) /.exec(line) ?? [];
    if (file) current = changes[Number(file)];
    const [, old, oldLength, next, nextLength] = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/.exec(line) ?? [];
    if (old && next) current?.push({ before: rangeOf(old, oldLength), after: rangeOf(next, nextLength) });
  }
  return changes;
}
