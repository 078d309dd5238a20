/** A file's text when only some of its changed lines are applied. */
import type { ChangedLine, FileChange, Hunk, Selection } from './tree-change.ts';

export interface PlacedLine extends ChangedLine {
  kind: 'removed' | 'added';
  isSelected: boolean;
}

/** A hunk's lines, in an order that puts the selected additions where the selected removals were. */
export function placedLines(hunk: Hunk, selection: Selection): PlacedLine[] {
  const placed = (kind: PlacedLine['kind']): PlacedLine[] =>
    hunk[kind].map((line) => ({ ...line, kind, isSelected: selection.has(line.id) }));
  const removed = placed('removed');
  const added = placed('added');
  const firstSelected = removed.findIndex(({ isSelected }) => isSelected);
  if (firstSelected < 0 || removed.every(({ isSelected }) => isSelected)) return [...removed, ...added];
  const isLineForLine =
    removed.length === added.length && removed.every(({ isSelected }, n) => isSelected === added[n]?.isSelected);
  if (isLineForLine) return removed.flatMap((line, n) => [line, ...added.slice(n, n + 1)]);
  const nextKept = removed.findIndex(({ isSelected }, n) => n > firstSelected && !isSelected);
  const at = nextKept < 0 ? removed.length : nextKept;
  return [...removed.slice(0, at), ...added, ...removed.slice(at)];
}

/** One character for each byte. A last line that has no ending gets one if a line now follows it. */
export function selectedText({ oldLines, hunks }: FileChange, selection: Selection): string {
  const runs: string[][] = [];
  let passed = 0;
  for (const hunk of hunks) {
    const present = placedLines(hunk, selection).filter(({ kind, isSelected }) => isSelected === (kind === 'added'));
    runs.push(oldLines.slice(passed, hunk.oldStart));
    runs.push(present.map(({ text }) => text));
    passed = hunk.oldStart + hunk.removed.length;
  }
  const lines = [...runs, oldLines.slice(passed)].flat();
  const ending = lines.find((line) => line.endsWith('\n'))?.endsWith('\r\n') ? '\r\n' : '\n';
  return lines.map((line, n) => (line.endsWith('\n') || n === lines.length - 1 ? line : line + ending)).join('');
}
