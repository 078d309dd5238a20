import { useLayoutEffect, type ReactNode } from 'react';
import { shareSelected, type FileChange, type Hunk } from '../../../src/plan/edit/tree-change.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import type { MouseInput } from '../../shell/decode-input.ts';
import { useTheme } from '../../theme.ts';
import { useArea } from '../area.ts';
import { codeRows } from '../code/code-rows.ts';
import { listWindow } from '../list-window.ts';
import { Rows } from '../rows.tsx';
import { pointed } from '../text/pointed.ts';
import { shortPath, spread, widthOf } from '../text/text.ts';
import { canFold, type PickerRow } from './rows.ts';
import type { PickerModel } from './use-picker.ts';

const CHECKBOXES = { none: '[ ] ', some: '[~] ', all: '[x] ' };
const CHECKBOX_WIDTH = 4;
/** The width of the pointer, of a fold's mark, and of one step of indentation. */
const STEP = 2;
const MOST_ROWS_OF_A_LINE = 3;

/** What stands at the right of a row that is not a line. */
export type NoteOf = (row: PickerRow) => Line | undefined;

function checkboxColumn({ parents }: PickerRow): number {
  return STEP * (parents.length + 2);
}

function lineCounts(hunks: readonly Hunk[]): Line {
  const total = (kind: 'added' | 'removed'): number => hunks.reduce((sum, hunk) => sum + hunk[kind].length, 0);
  const added: Line = total('added') ? [[` +${total('added')}`, 'good']] : [];
  const removed: Line = total('removed') ? [[` -${total('removed')}`, 'bad']] : [];
  return [...added, ...removed];
}

function fileState({ before, after }: FileChange): Line {
  if (before && after) return [];
  return [[after ? ' new' : ' deleted', 'faint']];
}

/** A click moves the cursor. On a checkbox it also selects, and on a fold's mark it folds. */
export function PickerList({ picker, noteOf }: { picker: PickerModel; noteOf?: NoteOf }): ReactNode {
  const theme = useTheme();
  const { symbols } = theme;
  const { width, height } = useArea();
  const { list, selection, folded } = picker;
  const { items, index: cursor, viewport } = list;

  function linesOf(row: PickerRow, isCursor: boolean): Line[] {
    const { kind, file, hunk, text } = row;
    const foldMark = folded.has(row.key) ? symbols.closed : symbols.open;
    const lead: Line = [
      ' '.repeat(STEP * row.parents.length),
      [`${canFold(row) ? foldMark : ' '} `, 'faint'],
      CHECKBOXES[shareSelected(row.units, selection)],
    ];
    if (kind === 'removed' || kind === 'added') {
      const gutter = pointed([...lead, kind === 'added' ? ['+ ', 'good'] : ['- ', 'bad']], isCursor, symbols);
      const shown = text.slice(0, width * MOST_ROWS_OF_A_LINE);
      const code = codeRows({ gutter, text: shown, background: kind }, file.path, width, theme).map(({ line }) => line);
      const remark = (words: string): Line => [' '.repeat(widthOf(gutter)), [words, 'faint']];
      if (shown !== text) code.push(remark(symbols.more));
      return row.lacksNewline ? [...code, remark('no newline at the end of the file')] : code;
    }
    const note = noteOf?.(row) ?? [];
    const counts = kind === 'file' ? [...fileState(file), ...lineCounts(file.hunks)] : lineCounts(hunk ? [hunk] : []);
    const room = width - STEP - widthOf([...lead, ...counts]) - Math.min(widthOf(note), width / 2) - 1;
    const name: Line = kind === 'file' ? [[shortPath(text, Math.floor(room), symbols.more), 'strong']] : [text];
    return [spread(pointed([...lead, ...name, ...counts], isCursor, symbols), note, width, symbols.more)];
  }

  const { top, rows } = listWindow({ length: items.length, cursor, top: viewport.current.top, height }, (n) =>
    linesOf(items[n] as PickerRow, n === cursor),
  );
  useLayoutEffect(() => {
    viewport.current = { top, page: Math.max(1, height - 1) };
  }, [viewport, top, height]);

  const onMouse = (input: MouseInput): boolean => {
    if (input.kind === 'wheel') return false;
    const index = rows[input.row]?.index ?? -1;
    const row = items[index];
    if (!row) return false;
    list.moveTo(index);
    const offset = input.column - checkboxColumn(row);
    if (offset >= 0 && offset < CHECKBOX_WIDTH) picker.toggle(row);
    else if (offset < 0 && offset >= -STEP && canFold(row)) picker.toggleFold(row);
    return true;
  };
  return <Rows lines={rows.map(({ row }) => row)} height={height} onMouse={onMouse} />;
}
