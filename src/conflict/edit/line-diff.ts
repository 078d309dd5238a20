/** One text against another, line by line. */
import { diffArrays } from 'diff';
import { linesOf } from '../../text/lines.ts';

/** Past this many changed lines, the texts are shown as having nothing in common. */
const MOST_EDITS = 2000;

export interface DiffLine {
  kind: 'same' | 'removed' | 'added';
  /** With its ending. */
  text: string;
  /** Its place among the old lines, or among the new ones if it was added. */
  index: number;
}

/** Within a change, the removed lines come first. */
export function lineDiff(before: string, after: string): DiffLine[] {
  const old = linesOf(before);
  const changed = linesOf(after);
  const parts = diffArrays(old, changed, { maxEditLength: MOST_EDITS }) ?? [
    { value: old, removed: true, added: false },
    { value: changed, removed: false, added: true },
  ];
  const lines: DiffLine[] = [];
  let oldIndex = 0;
  let newIndex = 0;
  for (const { value, added, removed } of parts) {
    for (const text of value) {
      if (added) lines.push({ kind: 'added', text, index: newIndex });
      else lines.push({ kind: removed ? 'removed' : 'same', text, index: oldIndex });
      if (!added) oldIndex++;
      if (!removed) newIndex++;
    }
  }
  return lines;
}
