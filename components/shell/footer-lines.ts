import type { Line } from '../../src/present/report-lines.ts';
import { widthOf } from '../widgets/text/text.ts';
import { FOOTER_ROWS } from './use-body-area.ts';

export interface Hint {
  key: string;
  label: string;
}

const GAP = 2;

function hintsLine(hints: readonly Hint[]): Line {
  return hints.flatMap(({ key, label }, n): Line => [n ? ' '.repeat(GAP) : '', [key, 'accent'], ` ${label}`]);
}

/** Hints that do not fit are left to the help. Those in `always`, the help's own among them, stay and come last. */
export function footerLines(
  hints: readonly Hint[],
  always: readonly Hint[],
  width: number,
  height = FOOTER_ROWS,
): Line[] {
  const fits = (row: readonly Hint[]): boolean => widthOf(hintsLine(row)) <= width;
  const rows: Hint[][] = [];
  let row: Hint[] = [];
  const isLastRow = (): boolean => rows.length === height - 1;
  const startRow = (): void => {
    rows.push(row);
    row = [];
  };
  for (const hint of hints) {
    if (!isLastRow() && !fits([...row, hint])) startRow();
    if (fits([...row, hint, ...(isLastRow() ? always : [])])) row.push(hint);
  }
  if (!isLastRow() && !fits([...row, ...always])) startRow();
  rows.push([...row, ...always]);
  return [...Array<Line>(height - rows.length).fill([]), ...rows.map(hintsLine)];
}
