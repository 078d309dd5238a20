/** A `MergeFile` as the lines that the result pane shows and that typing changes, and the way back. */
import { appendAll } from '../../model/lists.ts';
import { required } from '../../model/errors.ts';
import type { FileHunk, MergeFile } from '../../model/merge-file.ts';
import { fromByteText, toByteText } from '../../text/bytes.ts';
import { BOM, withoutBom } from '../../text/lines.ts';
import { findResults } from './find-results.ts';
import { isOpen } from './hunk-edits.ts';

export interface ResultLine {
  /** As it is read, without its ending. */
  text: string;
  /** Empty only for the last line of the file. */
  ending: string;
  /** The place of the hunk that it belongs to. */
  hunk?: number;
  /** It stands for that whole hunk, which is still open and cannot be typed in. */
  isOpenHunk?: boolean;
  isTyped?: boolean;
}

export interface ResultText {
  /** A byte order mark, which belongs to no line. */
  start: string;
  /** The last one has no ending, and is empty where the file ends in a newline. */
  lines: readonly ResultLine[];
}

export function resultTextOf({ hunks, between }: MergeFile): ResultText {
  const lines: ResultLine[] = [];
  let start = '';
  let unfinished: { text: string; hunk?: number } = { text: '' };
  const finishLine = (ending: string): void => {
    const { text, hunk } = unfinished;
    const hasReturn = ending !== '' && text.endsWith('\r');
    lines.push({ text: fromByteText(hasReturn ? text.slice(0, -1) : text), ending: hasReturn ? '\r\n' : ending, hunk });
    unfinished = { text: '' };
  };
  const add = (part: string, hunk?: number): void => {
    const isAtStart = lines.length === 0 && unfinished.text === '' && start === '';
    if (isAtStart && part.startsWith(BOM)) start = BOM;
    const pieces = (isAtStart ? withoutBom(part) : part).split('\n');
    for (const [n, piece] of pieces.entries()) {
      const isLast = n === pieces.length - 1;
      if (piece !== '' || !isLast) unfinished = { text: unfinished.text + piece, hunk: unfinished.hunk ?? hunk };
      if (!isLast) finishLine('\n');
    }
  };
  for (const [n, text] of between.entries()) {
    add(text);
    const hunk = hunks[n];
    if (hunk?.result !== undefined) add(hunk.result, n);
    else if (hunk) {
      // A marker needs a line of its own.
      if (unfinished.text !== '') finishLine('\n');
      lines.push({ text: '', ending: '\n', hunk: n, isOpenHunk: true });
    }
  }
  finishLine('');
  return { start, lines };
}

/** The bytes between the open hunks. */
function stretchesOf({ start, lines }: ResultText): string[] {
  const stretches = [[start]];
  for (const { text, ending, isOpenHunk } of lines) {
    if (isOpenHunk) stretches.push([]);
    else stretches.at(-1)?.push(toByteText(text), ending);
  }
  return stretches.map((parts) => parts.join(''));
}

/** The file that holds exactly this text. `file` is the one that the text was made from, before any typing. */
export function withResultText(file: MergeFile, typed: ResultText): MergeFile {
  const clean = file.between.map(
    (text, n) => (file.hunks[n - 1]?.replaced?.below ?? '') + text + (file.hunks[n]?.replaced?.above ?? ''),
  );
  const hunks: FileHunk[] = [];
  const between: string[] = [];
  for (const text of stretchesOf(typed)) {
    const from = hunks.length;
    const nextOpen = file.hunks.findIndex((hunk, n) => n >= from && isOpen(hunk));
    const decided = file.hunks.slice(from, nextOpen < 0 ? undefined : nextOpen);
    const likely = decided.map(({ result }) => [required(result, 'result')]);
    const found = findResults(text, clean.slice(from, from + decided.length + 1), likely);
    appendAll(between, found.between);
    for (const [n, hunk] of decided.entries()) hunks.push({ ...hunk, replaced: undefined, ...found.results[n] });
    if (nextOpen >= 0) hunks.push(required(file.hunks[nextOpen], 'hunk'));
  }
  return { ...file, hunks, between };
}
