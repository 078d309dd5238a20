/** The lines of the result pane. */
import type { ResultText } from '../../../src/conflict/edit/result-lines.ts';
import type { Caret } from '../../../src/conflict/edit/typing.ts';
import type { MergeFile } from '../../../src/model/merge-file.ts';
import { countNewlines } from '../../../src/text/lines.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import type { CodeSource } from '../../widgets/code/code-pane.tsx';
import type { CodeLine } from '../../widgets/code/code-rows.ts';

export interface ResultSource {
  source: CodeSource;
  /** The lines of the current hunk. With none, `line` is the one that follows it. */
  around: { line: number; length: number };
}

/** The first line of a hunk's result, or the line after it if it has none. */
export function firstLineOf({ hunks, between }: MergeFile, index: number): number {
  const linesOfHunk = (n: number): number => {
    const result = hunks[n]?.result;
    return result === undefined ? 1 : countNewlines(result);
  };
  return between
    .slice(0, index + 1)
    .reduce((sum, text, n) => sum + countNewlines(text) + (n < index ? linesOfHunk(n) : 0), 0);
}

/** With a caret, the lines are exactly those of `text`. Otherwise remarks say what cannot be seen. */
export function resultSource(
  file: MergeFile,
  { lines }: ResultText,
  { hunkIndex, caret, symbols }: { hunkIndex: number; caret?: Caret; symbols: Symbols },
): ResultSource {
  const numbers: number[] = [];
  let next = 1;
  for (const { isOpenHunk, hunk = 0 } of lines) {
    numbers.push(next);
    next += isOpenHunk ? countNewlines(file.hunks[hunk]?.marked ?? '') : 1;
  }
  const digits = String(next).length;
  const remark = (text: string, tone: CodeLine['remark']): CodeLine => ({
    gutter: [' '.repeat(digits + 1), [`${symbols.bar} `, tone]],
    text,
    remark: tone,
  });
  const codeAt = (row: number): CodeLine => {
    const { text = '', hunk, isOpenHunk, isTyped } = lines[row] ?? {};
    if (isOpenHunk) return remark(`hunk ${file.hunks[hunk ?? 0]?.id} is still open`, 'bad');
    const isCurrent = hunk === hunkIndex || isTyped === true;
    const mark = isCurrent ? symbols.bar : symbols.vertical;
    return {
      gutter: [
        [`${String(numbers[row]).padStart(digits)} `, 'faint'],
        isCurrent || hunk !== undefined ? [`${mark} `, isCurrent ? 'accent' : 'good'] : '  ',
      ],
      text,
      background: isCurrent ? 'result' : undefined,
      caret: caret?.row === row ? caret.offset : undefined,
    };
  };
  const line = firstLineOf(file, hunkIndex);
  const length = lines.filter(({ hunk }) => hunk === hunkIndex).length;
  if (caret) return { source: { path: file.path, length: lines.length, lineAt: codeAt }, around: { line, length } };

  const endsInNewline = lines.at(-1)?.text === '';
  const isEmptyHunk = length === 0 && hunkIndex < file.hunks.length;
  const shown = lines.length - (endsInNewline ? 1 : 0);
  const lineAt = (index: number): CodeLine => {
    if (isEmptyHunk && index === line) return remark('(no lines)', 'accent');
    const row = isEmptyHunk && index > line ? index - 1 : index;
    return row < shown
      ? codeAt(row)
      : { ...remark('(no newline at the end)', 'faint'), gutter: [' '.repeat(digits + 3)] };
  };
  const source = { path: file.path, length: lines.length + (isEmptyHunk ? 1 : 0) + (endsInNewline ? -1 : 1), lineAt };
  return { source, around: { line, length: Math.max(length, 1) } };
}
