/** Cells side by side. */
import type { Line } from '../../../src/present/report-lines.ts';
import { fit, widthOf } from './text.ts';

const GAP = 2;

/** Where the cells do not all fit, the widest columns give way. */
export function columnWidths(rows: readonly (readonly Line[])[], width: number): number[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((widest, cells) => Math.min(Math.max(widest, widthOf(cells[column] ?? [])), width), 0),
  );
  const needed = widths.reduce((sum, each) => sum + each + GAP, -GAP);
  for (let excess = needed - width; excess > 0; excess--) {
    const widest = Math.max(...widths);
    widths[widths.lastIndexOf(widest)] = widest - 1;
  }
  return widths;
}

export function tableLine(cells: readonly Line[], widths: readonly number[], more: string): Line {
  return cells.flatMap((cell, column): Line => [
    column ? ' '.repeat(GAP) : '',
    ...fit(cell, widths[column] ?? 0, more),
  ]);
}
