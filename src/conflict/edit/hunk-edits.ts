/** Deciding the hunks of a `MergeFile`. Each function gives a new file. */
import type { PlainPick } from '../../model/conflict.ts';
import { required } from '../../model/errors.ts';
import type { FileHunk, MergeFile } from '../../model/merge-file.ts';
import type { Side } from '../../model/merge.ts';
import { BOM, linesOf, withoutBom } from '../../text/lines.ts';

export type LineSource = Side | 'base';

/** One line of one side of a hunk, counted from 0. */
export interface PickedLine {
  source: LineSource;
  index: number;
}

const SOURCES_OF_PICK: Record<PlainPick, readonly LineSource[]> = {
  onto: ['onto'],
  commit: ['commit'],
  both: ['onto', 'commit'],
  'both-reversed': ['commit', 'onto'],
  base: ['base'],
  neither: [],
};

export function isOpen({ result }: FileHunk): boolean {
  return result === undefined;
}

/** The file, with markers around the hunks that are open. */
export function textOfFile({ hunks, between }: Pick<MergeFile, 'hunks' | 'between'>): string {
  return between.map((text, n) => text + (hunks[n]?.result ?? hunks[n]?.marked ?? '')).join('');
}

export function linesOfPick(hunk: FileHunk, pick: PlainPick): PickedLine[] {
  return SOURCES_OF_PICK[pick].flatMap((source) => linesOf(hunk[source] ?? '').map((_, index) => ({ source, index })));
}

/** The lines in the order given, with a byte order mark only at the start, and the file's own last line ending. */
export function textOfLines(hunk: FileHunk, picked: readonly PickedLine[]): string {
  const sources = { onto: linesOf(hunk.onto), commit: linesOf(hunk.commit), base: linesOf(hunk.base ?? '') };
  const [first] = picked;
  const last = picked.at(-1);
  const marked = first ? [first.source] : (['onto', 'commit'] as const);
  const start = marked.every((source) => hunk[source]?.startsWith(BOM)) ? BOM : '';
  const text = picked.map(({ source, index }) => withoutBom(required(sources[source][index], 'line'))).join('');
  const endsItsSide = last !== undefined && last.index === sources[last.source].length - 1;
  const added = (endsItsSide && hunk.addedNewlines[last.source]) || '';
  return start + text.slice(0, text.length - added.length);
}

export function textOfPick(hunk: FileHunk, pick: PlainPick): string {
  return textOfLines(hunk, linesOfPick(hunk, pick));
}

/** `index` is the hunk's place in the file. An undefined result opens it again. */
export function withResult(file: MergeFile, index: number, result: string | undefined): MergeFile {
  const { replaced, ...hunk } = required(file.hunks[index], 'hunk');
  const between = [...file.between];
  between[index] += replaced?.above ?? '';
  between[index + 1] = (replaced?.below ?? '') + required(between[index + 1], 'text');
  // Typing may have taken away the newline that the hunk needs above it.
  const above = withoutBom(textOfFile({ hunks: file.hunks.slice(0, index), between: between.slice(0, index + 1) }));
  if (above !== '' && !above.endsWith('\n')) between[index] += hunk.marked.endsWith('\r\n') ? '\r\n' : '\n';
  return { ...file, between, hunks: file.hunks.with(index, { ...hunk, result }) };
}
