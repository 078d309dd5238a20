/** One line of code as the rows that it takes: wrapped, with syntax colours over its background. */
import type { Line } from '../../../src/present/report-lines.ts';
import type { Slot } from '../../../src/text/colors.ts';
import { printable } from '../../../src/text/display.ts';
import { graphemesOf } from '../../../src/text/graphemes.ts';
import type { Theme } from '../../theme.ts';
import { highlighted } from '../text/highlight.ts';
import { fit, measure, widthOf, type Styled } from '../text/text.ts';

const TAB_WIDTH = 4;

export type Range = readonly [start: number, end: number];

export interface CodeLine {
  /** Its number and its marks. Further rows get as much blank room. */
  gutter: Line;
  text: string;
  /** Where lines of several files stand together, the file that chooses its syntax colours. */
  path?: string;
  background?: 'added' | 'removed' | 'result';
  changedWords?: readonly Range[];
  caret?: number;
  /** It is no code, but says something about the code. */
  remark?: Slot;
  /** It is cut short, and not wrapped. */
  isOneRow?: boolean;
}

export interface CodeRow {
  line: Line;
  /** For each column, gutter included, the place in the text that is drawn there. */
  offsets: number[];
  hasCaret: boolean;
}

interface Cell {
  shown: string;
  offset: number;
  slots: Slot[];
}

function syntaxByOffset({ text, remark }: CodeLine, path: string): (Slot | undefined)[] {
  if (remark) return Array<Slot>(text.length).fill(remark);
  return highlighted(text, path).flatMap(([part, slot]) => Array<Slot | undefined>(part.length).fill(slot));
}

function cellsOf(code: CodeLine, path: string, { hasColor, symbols }: Theme): Cell[] {
  const { text, background, changedWords = [], caret } = code;
  const syntax = syntaxByOffset(code, code.path ?? path);
  const isChanged = new Uint8Array(text.length);
  for (const [start, end] of changedWords) isChanged.fill(1, start, end);
  const wordBackground: Slot = background === 'removed' ? 'removed-word' : 'added-word';
  const cells: Cell[] = [];
  let offset = 0;
  let column = 0;
  for (const grapheme of [...graphemesOf(text), ...(caret === text.length ? [' '] : [])]) {
    const shown = grapheme === '\t' ? ' '.repeat(TAB_WIDTH - (column % TAB_WIDTH)) : printable(grapheme);
    const colors = isChanged[offset] ? [wordBackground, 'changed' as const] : [background, syntax[offset]];
    const slots = colors.filter((slot) => slot !== undefined);
    const isAtCaret = caret !== undefined && caret >= offset && caret < offset + grapheme.length;
    if (isAtCaret && !hasColor) cells.push({ shown: symbols.caret, offset, slots: ['selected'] });
    cells.push({ shown, offset, slots: isAtCaret ? [...slots, 'selected'] : slots });
    offset += grapheme.length;
    column += measure(shown);
  }
  return cells;
}

function spansOf(cells: readonly Cell[]): Styled[] {
  const spans: [string, Slot[]][] = [];
  for (const { shown, slots } of cells) {
    const last = spans.at(-1);
    if (last?.[1].join() === slots.join()) last[0] += shown;
    else spans.push([shown, slots]);
  }
  return spans;
}

export function codeRows(code: CodeLine, path: string, width: number, theme: Theme): CodeRow[] {
  const gutterWidth = widthOf(code.gutter);
  const room = Math.max(width - gutterWidth, TAB_WIDTH);
  if (code.isOneRow) {
    const line = fit([...code.gutter, [code.text.replaceAll('\t', ' '), code.remark]], width, theme.symbols.more);
    return [{ line, offsets: [], hasCaret: false }];
  }
  const rows: { cells: Cell[]; offsets: number[] }[] = [{ cells: [], offsets: [] }];
  for (const cell of cellsOf(code, path, theme)) {
    const columns = measure(cell.shown);
    if ((rows.at(-1)?.offsets.length ?? 0) + columns > room) rows.push({ cells: [], offsets: [] });
    rows.at(-1)?.cells.push(cell);
    rows.at(-1)?.offsets.push(...Array<number>(columns).fill(cell.offset));
  }
  const continued: Line = [[`${theme.symbols.wrapped} `.padStart(gutterWidth), 'faint']];
  return rows.map(({ cells, offsets }, n) => ({
    line: [
      ...(n === 0 ? code.gutter : continued),
      ...spansOf(cells),
      [' '.repeat(Math.max(room - offsets.length, 0)), code.background],
    ],
    offsets: [...Array<number>(gutterWidth).fill(offsets[0] ?? 0), ...offsets],
    hasCaret: cells.some(({ slots }) => slots.includes('selected')),
  }));
}
