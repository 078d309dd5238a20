/** Typing in the result: a caret, edits and their undo. Open hunks stay as they are, and the caret steps over them. */
import { required } from '../../model/errors.ts';
import { graphemesOf } from '../../text/graphemes.ts';
import type { ResultLine, ResultText } from './result-lines.ts';

export interface Caret {
  row: number;
  /** In the line's text, as a string counts. */
  offset: number;
}

interface Version {
  lines: readonly ResultLine[];
  caret: Caret;
}

export interface Typing extends ResultText, Version {
  past: readonly Version[];
  future: readonly Version[];
  /** Lines that were cut, to be put back. */
  cut: readonly ResultLine[];
  /** Letters typed in a row are undone together, and lines cut in a row are put back together. */
  last?: 'letter' | 'cut';
  /** The character that the caret aims for while it moves up and down. */
  goal?: number;
}

export type Motion = 'left' | 'right' | 'word-left' | 'word-right' | 'home' | 'end' | 'top' | 'bottom';

export type TypingEvent =
  | { type: 'insert'; text: string }
  | { type: 'move'; motion: Motion }
  | { type: 'move-rows'; rows: number }
  | { type: 'place'; caret: Caret }
  | { type: 'delete'; motion: Motion }
  | { type: 'newline' | 'indent' | 'cut-line' | 'put-back' | 'undo' | 'redo' };

function lineAt({ lines }: Version, row: number): ResultLine {
  return required(lines[row], 'line');
}

/** The nearest row that can be typed in, looking in that direction first. The last line always can be. */
function typableRow(lines: readonly ResultLine[], wanted: number, step: 1 | -1): number {
  let row = Math.max(0, Math.min(wanted, lines.length - 1));
  while (lines[row]?.isOpenHunk) row += step;
  return row < 0 ? typableRow(lines, 0, 1) : row;
}

/** The next place after `from` that has this text, in any case, going round. */
export function findText(lines: readonly ResultLine[], wanted: string, from: Caret): Caret | undefined {
  const pattern = new RegExp(wanted.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'gi');
  for (let passed = 0; passed <= lines.length; passed++) {
    const row = (from.row + passed) % lines.length;
    pattern.lastIndex = passed === 0 ? from.offset + 1 : 0;
    const match = pattern.exec(lines[row]?.text ?? '');
    if (match) return { row, offset: match.index };
  }
  return undefined;
}

export function startTyping(text: ResultText, row: number): Typing {
  return { ...text, caret: { row: typableRow(text.lines, row, 1), offset: 0 }, past: [], future: [], cut: [] };
}

function indentOf(text: string): string {
  return /^[ \t]*/.exec(text)?.[0] ?? '';
}

function moved(state: Version, motion: Motion): Caret {
  const { row, offset } = state.caret;
  const { text } = lineAt(state, row);
  const before = text.slice(0, offset);
  const after = text.slice(offset);
  if (motion === 'top') return { row: typableRow(state.lines, 0, 1), offset: 0 };
  if (motion === 'bottom')
    return { row: state.lines.length - 1, offset: lineAt(state, state.lines.length - 1).text.length };
  if (motion === 'end') return { row, offset: text.length };
  if (motion === 'home') return { row, offset: offset === indentOf(text).length ? 0 : indentOf(text).length };
  if (motion === 'left' || motion === 'word-left') {
    const passed =
      motion === 'left' ? graphemesOf(before).at(-1) : /(?:[\p{L}\p{M}\p{N}_]+|\S|^)\s*$/u.exec(before)?.[0];
    if (passed) return { row, offset: offset - passed.length };
    const above = typableRow(state.lines, row - 1, -1);
    return above < row ? { row: above, offset: lineAt(state, above).text.length } : state.caret;
  }
  const passed = motion === 'right' ? graphemesOf(after)[0] : /^\s*(?:[\p{L}\p{M}\p{N}_]+|\S|$)/u.exec(after)?.[0];
  if (passed) return { row, offset: offset + passed.length };
  const below = typableRow(state.lines, row + 1, 1);
  return below > row ? { row: below, offset: 0 } : state.caret;
}

/** New lines end as their neighbours do. */
function endingNear(state: Version): string {
  const { row } = state.caret;
  const nearest = [state.lines[row], state.lines.findLast((line, n) => n < row && !line.isOpenHunk)];
  return nearest.find((line) => line?.ending)?.ending ?? '\n';
}

function replaced(state: Version, from: Caret, to: Caret, inserted: string): Version {
  const first = lineAt(state, from.row);
  const last = lineAt(state, to.row);
  const texts = (first.text.slice(0, from.offset) + inserted).split('\n');
  const caret = { row: from.row + texts.length - 1, offset: texts.at(-1)?.length ?? 0 };
  const ending = endingNear(state);
  const lines = texts.map((text, n): ResultLine => {
    const isLast = n === texts.length - 1;
    const whole = isLast ? text + last.text.slice(to.offset) : text;
    const untouched = isLast && texts.length > 1 && whole === last.text;
    return untouched ? last : { text: whole, ending: isLast ? last.ending : ending, hunk: first.hunk, isTyped: true };
  });
  return { lines: [...state.lines.slice(0, from.row), ...lines, ...state.lines.slice(to.row + 1)], caret };
}

function edited(state: Typing, version: Version, last?: Typing['last']): Typing {
  const goesOn = last === 'letter' && state.last === 'letter';
  const past = goesOn ? state.past : [...state.past, { lines: state.lines, caret: state.caret }];
  return { ...state, ...version, past, future: [], last, goal: undefined };
}

function inserting(state: Typing, text: string): Typing {
  const isLetter = /^[\p{L}\p{M}\p{N}_]$/u.test(text);
  return edited(state, replaced(state, state.caret, state.caret, text), isLetter ? 'letter' : undefined);
}

function deleting(state: Typing, motion: Motion): Typing {
  const { caret } = state;
  const other = moved(state, motion);
  const isAcrossOpenHunk = Math.abs(other.row - caret.row) > 1;
  if (isAcrossOpenHunk || (other.row === caret.row && other.offset === caret.offset)) return state;
  const isBackwards = other.row < caret.row || (other.row === caret.row && other.offset < caret.offset);
  return edited(state, isBackwards ? replaced(state, other, caret, '') : replaced(state, caret, other, ''));
}

function cuttingLine(state: Typing): Typing {
  const { row } = state.caret;
  const line = lineAt(state, row);
  if (line.ending === '' && line.text === '') return state;
  const left = line.ending === '' ? state.lines.with(row, { text: '', ending: '' }) : state.lines.toSpliced(row, 1);
  const cut = [...(state.last === 'cut' ? state.cut : []), { ...line, ending: endingNear(state), isTyped: true }];
  return { ...edited(state, { lines: left, caret: { row: typableRow(left, row, 1), offset: 0 } }, 'cut'), cut };
}

function puttingBack(state: Typing): Typing {
  const { lines, cut, caret } = state;
  if (cut.length === 0) return state;
  const all = [...lines.slice(0, caret.row), ...cut, ...lines.slice(caret.row)];
  return edited(state, { lines: all, caret: { ...caret, row: caret.row + cut.length } });
}

/** A tab where the file is indented with tabs, and otherwise its own smallest step of spaces. */
function indentUnit({ lines }: Version): string {
  const indents = lines.map(({ text }) => indentOf(text)).filter((indent) => indent !== '' && indent !== ' ');
  const withTabs = indents.filter((indent) => indent.startsWith('\t'));
  if (withTabs.length * 2 >= indents.length) return '\t';
  return indents.some((indent) => indent === '  ') ? '  ' : '    ';
}

function movingRows(state: Typing, rows: number): Typing {
  const { caret, lines } = state;
  const goal = state.goal ?? graphemesOf(lineAt(state, caret.row).text.slice(0, caret.offset)).length;
  const row = typableRow(lines, caret.row + rows, rows < 0 ? -1 : 1);
  const offset = graphemesOf(lineAt(state, row).text).slice(0, goal).join('').length;
  return { ...state, caret: { row, offset }, goal, last: undefined };
}

export function typingReducer(state: Typing, event: TypingEvent): Typing {
  const { lines, caret, past, future } = state;
  const at = (place: Caret): Typing => ({ ...state, caret: place, goal: undefined, last: undefined });
  switch (event.type) {
    case 'insert':
      return inserting(state, event.text);
    case 'newline':
      return inserting(state, `\n${indentOf(lineAt(state, caret.row).text.slice(0, caret.offset))}`);
    case 'indent':
      return inserting(state, indentUnit(state));
    case 'delete':
      return deleting(state, event.motion);
    case 'cut-line':
      return cuttingLine(state);
    case 'put-back':
      return puttingBack(state);
    case 'move':
      return at(moved(state, event.motion));
    case 'move-rows':
      return movingRows(state, event.rows);
    case 'place':
      return lines[event.caret.row]?.isOpenHunk ? state : at(event.caret);
    case 'undo': {
      const previous = past.at(-1);
      if (!previous) return state;
      return { ...at(caret), ...previous, past: past.slice(0, -1), future: [{ lines, caret }, ...future] };
    }
    case 'redo': {
      const [next, ...later] = future;
      return next ? { ...at(caret), ...next, past: [...past, { lines, caret }], future: later } : state;
    }
  }
}
