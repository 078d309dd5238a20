/** Making a hunk's result from single lines of its sides. */
import type { FileHunk } from '../../model/merge-file.ts';
import type { Side } from '../../model/merge.ts';
import { opposite, SIDES } from '../../model/sides.ts';
import { textOfLines, textOfPick, type PickedLine } from './hunk-edits.ts';
import { lineDiff, type DiffLine } from './line-diff.ts';

/** A row of one side's diff. A line of the base is in both diffs, under one key. */
export interface PickableLine extends DiffLine {
  side: Side;
  key: string;
  picked: PickedLine;
  /** The line of the base at which its change starts, and the one that it stands in for. Halves lie between lines. */
  changeAt: number;
  lineAt: number;
}

export interface LinePicks {
  keys: ReadonlySet<string>;
  /** Whose lines come first where both sides changed the same place. */
  first: Side;
}

function linesOfSide(hunk: FileHunk, side: Side): PickableLine[] {
  let removed: number[] = [];
  let added = 0;
  let nextOfBase = 0;
  return lineDiff(hunk.base ?? '', hunk[side]).map((line): PickableLine => {
    const { kind, index } = line;
    if (kind === 'added') {
      const inserted = nextOfBase - 0.5;
      const lineAt = removed[added] ?? removed.at(-1) ?? inserted;
      added++;
      const picked = { source: side, index };
      return { ...line, side, key: `${side} ${index}`, picked, changeAt: removed[0] ?? inserted, lineAt };
    }
    if (kind === 'same' || added > 0) removed = [];
    if (kind === 'removed') removed.push(index);
    added = 0;
    nextOfBase = index + 1;
    return { ...line, side, key: `base ${index}`, picked: { source: 'base', index }, changeAt: index, lineAt: index };
  });
}

/** The rows of the first side, and then those of the second. */
export function pickableLines(hunk: FileHunk): PickableLine[] {
  return SIDES.flatMap((side) => linesOfSide(hunk, side));
}

/** The picked lines follow the base's order. Where both sides' versions of a line are picked, each change stays whole. */
export function textOfPicks(hunk: FileHunk, lines: readonly PickableLine[], { keys, first }: LinePicks): string {
  const picked = [...new Map(lines.filter(({ key }) => keys.has(key)).map((line) => [line.key, line])).values()];
  const placesOf = (side: Side): number[] =>
    picked.filter((line) => line.picked.source === side && Number.isInteger(line.lineAt)).map(({ lineAt }) => lineAt);
  const ofOnto = new Set(placesOf('onto'));
  const place = placesOf('commit').some((at) => ofOnto.has(at)) ? 'changeAt' : 'lineAt';
  const order = ['base', first, opposite(first)];
  const rank = (line: PickableLine): number => order.indexOf(line.picked.source);
  picked.sort((a, b) => a[place] - b[place] || rank(a) - rank(b) || a.index - b.index);
  return textOfLines(
    hunk,
    picked.map((line) => line.picked),
  );
}

/** The picks that come nearest to a result, so that picking goes on from what is shown. */
export function picksLike(hunk: FileHunk, lines: readonly PickableLine[], result: string): LinePicks {
  const keysOf = (side: Side): string[] =>
    lines.filter((line) => line.side === side && line.kind !== 'removed').map(({ key }) => key);
  const whole = SIDES.find((side) => textOfPick(hunk, side) === result);
  if (whole) return { keys: new Set(keysOf(whole)), first: 'onto' };
  const wanted = new Map<string, number>();
  for (const line of result.split('\n')) wanted.set(line.trimEnd(), (wanted.get(line.trimEnd()) ?? 0) + 1);
  const keys = new Set<string>();
  for (const { key, text, kind } of lines) {
    const left = wanted.get(text.trimEnd()) ?? 0;
    if (left === 0 || kind === 'removed' || keys.has(key)) continue;
    keys.add(key);
    wanted.set(text.trimEnd(), left - 1);
  }
  return { keys, first: result === textOfPick(hunk, 'both-reversed') ? 'commit' : 'onto' };
}
