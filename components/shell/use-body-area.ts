import type { Line } from '../../src/present/report-lines.ts';
import { BORDER, type Area } from '../widgets/area.ts';
import { wrap } from '../widgets/text/text.ts';
import { useShellState } from './context.ts';

export const HEADER_ROWS = 2;
export const FOOTER_ROWS = 2;
const MOST_NOTICE_ROWS = 5;

export const SMALLEST_WINDOW = { columns: 60, rows: 16 };

/** A column is left free on each side. In a window too small to show them, screens are laid out for the smallest. */
export function useScreenWidth(): number {
  return Math.max(useShellState().size.columns, SMALLEST_WINDOW.columns) - 2;
}

export function noticeLines(notice: Line, width: number): Line[] {
  return wrap(notice, width).slice(0, MOST_NOTICE_ROWS);
}

/**
 * What the header, the status rows and the footer leave. One status row is always kept, so that the body seldom moves.
 * A compact screen gives that up, and has one row each for its header and its keys.
 */
export function useBodyArea(isCompact = false): Area {
  const { size, notice } = useShellState();
  const width = useScreenWidth();
  const noticeRows = notice ? noticeLines(notice, width).length : 0;
  const taken = isCompact ? 2 + noticeRows : HEADER_ROWS + Math.max(noticeRows, 1) + FOOTER_ROWS;
  return { width, height: Math.max(size.rows - taken, 1) };
}

/** The inside of a screen whose body is one pane. */
export function usePaneArea(): Area {
  const { width, height } = useBodyArea();
  return { width: width - 2 * BORDER, height: Math.max(height - 2 * BORDER, 1) };
}
