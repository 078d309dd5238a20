/** Finds what each hunk was before either side changed it. git's default style does not say. */
import { diffArrays } from 'diff';
import type { Side } from '../../model/merge.ts';
import { isHunk, linesOf, type Piece } from './markers.ts';

const PATIENCE_MILLISECONDS = 300;

type Span = readonly [start: number, end: number];

/** For each hunk, the base lines between the nearest unchanged lines around it, with the file read as one side. */
function spansFrom(side: Side, pieces: readonly Piece[], base: string[]): Span[] | undefined {
  const view: string[] = [];
  const hunks: Span[] = [];
  for (const piece of pieces) {
    const start = view.length;
    for (const line of linesOf(isHunk(piece) ? piece[side] : piece)) view.push(line.replace(/\r?\n$/, ''));
    if (isHunk(piece)) hunks.push([start, view.length]);
  }
  const parts = diffArrays(base, view, { timeout: PATIENCE_MILLISECONDS });
  if (!parts) return undefined;
  const inBase: number[] = [];
  let at = 0;
  for (const { added, removed, count } of parts) {
    for (let n = 0; n < count && !removed; n++) inBase.push(added ? -1 : at + n);
    if (!added) at += count;
  }
  return hunks.map(([start, end]) => {
    let [before, after] = [start - 1, end];
    while (inBase[before] === -1) before--;
    while (inBase[after] === -1) after++;
    return [(inBase[before] ?? -1) + 1, inBase[after] ?? base.length];
  });
}

/** Undefined for a hunk whose base is in doubt. */
export function hunkBases(pieces: readonly Piece[], baseText: string): (string | undefined)[] {
  const hunks = pieces.filter(isHunk);
  if (hunks.every((hunk) => hunk.base !== undefined)) return hunks.map((hunk) => hunk.base);
  const base = linesOf(baseText);
  const bare = base.map((line) => line.replace(/\r?\n$/, ''));
  const [onto, commit] = [spansFrom('onto', pieces, bare), spansFrom('commit', pieces, bare)];
  return hunks.map((hunk, n) => {
    const [a, b] = [onto?.[n], commit?.[n]];
    if (!a || !b) return hunk.base;
    const text = base.slice(Math.max(a[0], b[0]), Math.min(a[1], b[1])).join('');
    const ending = hunk.whole.includes('\r\n') ? '\r\n' : '\n';
    return hunk.base ?? text.replace(/\r?\n/g, ending).replace(/[^\n]$/, (last) => last + ending);
  });
}
