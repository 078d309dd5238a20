import { useLayoutEffect, type ReactNode } from 'react';
import type { Line } from '../../../src/present/report-lines.ts';
import type { MouseInput } from '../../shell/decode-input.ts';
import { useTheme } from '../../theme.ts';
import { Pane, type PaneProps } from '../pane.tsx';
import { Rows } from '../rows.tsx';
import { codeRows, type CodeLine, type CodeRow } from './code-rows.ts';
import { codeWindow } from './code-window.ts';
import type { Scroll } from './use-scroll.ts';
import { BORDER } from '../area.ts';

export interface CodeSource {
  /** It chooses the syntax colours. */
  path: string;
  length: number;
  /** Is asked only for the lines that are near the view. */
  lineAt: (index: number) => CodeLine;
}

export function sourceOf(path: string, lines: readonly CodeLine[]): CodeSource {
  return { path, length: lines.length, lineAt: (index) => lines[index] as CodeLine };
}

interface CodePaneProps extends Omit<PaneProps, 'children' | 'note'> {
  source: CodeSource;
  scroll: Scroll;
  /** These lines stand in the middle, or start near the top if they are too many. */
  around?: { line: number; length: number };
  /** This line stays in view, and the pane moves no further than it has to. It outranks `around` and `scroll`. */
  cursor?: number;
  onClick?: (line: number, offset: number) => void;
}

/** Code that scrolls. The border says when there is more above or below. */
export function CodePane({ source, scroll, around, cursor, onClick, ...pane }: CodePaneProps): ReactNode {
  const theme = useTheme();
  const width = pane.width - 2 * BORDER;
  const height = Math.max(pane.height - BORDER - (pane.joinsBelow ? 0 : BORDER), 0);
  const wrapped = new Map<number, CodeRow[]>();
  const rowsOf = (line: number): CodeRow[] => {
    const rows = wrapped.get(line) ?? codeRows(source.lineAt(line), source.path, width, theme);
    wrapped.set(line, rows);
    return rows;
  };
  const rowsBetween = (from: number, to: number): number => {
    let rows = 0;
    for (let line = from; line < Math.min(to, source.length) && rows <= height; line++) rows += rowsOf(line).length;
    return rows;
  };

  const anchor = { line: cursor ?? around?.line ?? 0, row: 0 };
  const spare = around ? height - rowsBetween(around.line, around.line + around.length) : 0;
  const usual = around ? Math.max(Math.floor(spare / 2), spare === 0 ? 0 : Math.min(1, height - 2)) : 0;
  const request = { lineCount: source.length, anchor, height };
  let view = codeWindow({ ...request, at: usual }, rowsOf);
  const unscrolled = view.at;
  if (cursor !== undefined) {
    anchor.row = Math.max(
      rowsOf(cursor).findIndex(({ hasCaret }) => hasCaret),
      0,
    );
    const margin = height > 4 ? 1 : 0;
    const asBefore = rowsBetween(scroll.inView.current.first, cursor) + anchor.row;
    view = codeWindow({ ...request, at: Math.max(margin, Math.min(asBefore, height - 1 - margin)) }, rowsOf);
  } else if (scroll.rows) view = codeWindow({ ...request, at: unscrolled - scroll.rows }, rowsOf);
  const { rows, at, hasMoreAbove, hasMoreBelow } = view;
  useLayoutEffect(() => {
    scroll.inView.current = { first: rows[0]?.line ?? 0, last: rows.at(-1)?.line ?? 0 };
    scroll.reached.current = cursor === undefined ? unscrolled - at : 0;
  });

  const onMouse = (input: MouseInput): boolean => {
    if (input.kind === 'wheel') scroll.by(input.rows);
    const clicked = input.kind === 'click' ? rows[input.row] : undefined;
    if (clicked) onClick?.(clicked.line, clicked.row.offsets[input.column] ?? source.lineAt(clicked.line).text.length);
    return input.kind === 'wheel';
  };
  const more = (hasMoreAbove ? theme.symbols.up : '') + (hasMoreBelow ? theme.symbols.down : '');
  const note: Line = more ? [[more, 'faint']] : [];
  return (
    <Pane {...pane} note={note}>
      <Rows lines={rows.map(({ row }) => row.line)} height={height} onMouse={onMouse} />
    </Pane>
  );
}
