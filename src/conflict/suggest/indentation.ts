/** Carries one side's new indentation over to the base and to the other side, so that only the real edits differ. */
import type { Side, Sides } from '../../model/merge.ts';
import { linesOf } from '../../text/lines.ts';
import { mapSides } from './proposal.ts';
import { applyEdits, editsBetween, isInsertion, keptTokens } from './token-merge.ts';
import { indentOf, isBlank } from './words.ts';

interface Shift {
  from: string;
  to: string;
}

function shifted(line: string, { from, to }: Shift): string {
  if (isBlank(line)) return line;
  if (line.startsWith(from)) return to + line.slice(from.length);
  // The line lies further out than the one whose shift it follows.
  if (to.startsWith(from)) return to.slice(from.length) + line;
  const removed = from.slice(to.length);
  return from.startsWith(to) && line.startsWith(removed) ? line.slice(removed.length) : line;
}

/** Undefined where `side` indented no line anew. */
export function indentedLike(hunk: Sides<string>, side: Side, other: Side): Sides<string> | undefined {
  const lines = mapSides(hunk, linesOf);
  const { base } = lines;
  const ownEdits = editsBetween(base, lines[side], (line) => line.slice(indentOf(line).length));
  const otherEdits = editsBetween(base, lines[other]);
  if (!ownEdits || !otherEdits) return undefined;
  const kept = keptTokens(base, lines[side], ownEdits);
  const shifts = base.flatMap((line, at) => {
    const now = kept[at];
    return now === undefined || isBlank(line) ? [] : { at, from: indentOf(line), to: indentOf(now) };
  });
  const [first] = shifts;
  if (!first || shifts.every(({ from, to }) => from === to)) return undefined;

  const shiftAt = (position: number): Shift => shifts.findLast(({ at }) => at <= position) ?? first;
  const newBase = base.map((line, at) => kept[at] ?? shifted(line, shiftAt(at)));
  const newEdits = otherEdits.map((edit) => {
    const shift = shiftAt(isInsertion(edit) ? edit.start - 1 : edit.start);
    return { ...edit, tokens: edit.tokens.map((line) => shifted(line, shift)) };
  });
  return { ...hunk, base: newBase.join(''), [other]: applyEdits(newBase, newEdits).join('') };
}
