/** A file with conflict markers, as plain stretches and hunks. Text here has one character for each byte. */
import type { Side, Sides } from '../../model/merge.ts';
import { fromUtf16, toByteText } from '../../text/bytes.ts';
import { BOM, linesOf, withoutBom } from '../../text/lines.ts';

export interface Hunk {
  /** Of the opening marker, from 1. */
  line: number;
  onto: string;
  commit: string;
  /** Only the diff3 styles show it. */
  base: string | undefined;
  /** As it stands in the file, markers included. */
  whole: string;
}

export type Piece = string | Hunk;

/** The two sides' whole files, where known. They tell a marker from a line that only looks like one. */
export type SideTexts = Partial<Record<Side, string>>;

/** What `git checkout --merge` writes when it brings a conflict back. */
export const GIT_LABELS: Sides<string> = { base: 'base', onto: 'ours', commit: 'theirs' };

export function byteText(data: Buffer): string {
  return data.toString('latin1');
}

export function textBytes(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}

export function isHunk(piece: Piece): piece is Hunk {
  return typeof piece !== 'string';
}

function markerPattern(character: string, label: string): RegExp {
  const literal = toByteText(label).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`(?<=^|\\n)(?:${BOM})?([${character}]+) ${literal}(?::[^\\n]*|[ \\t\\r]*)(?:\\n|$)`, 'g');
}

/** Ignores line endings. A side whose text is not known may hold anything. */
function holds(whole: string | undefined, part: string): boolean {
  return whole === undefined || whole.replaceAll('\r', '').includes(part.replaceAll('\r', '').replace(/\n$/, ''));
}

function splitBody(
  body: string,
  size: number,
  baseLabel: string,
  texts: SideTexts,
): Omit<Hunk, 'line' | 'whole'> | undefined {
  const lines = linesOf(body);
  const where = (test: (line: string) => boolean): number[] => lines.flatMap((line, n) => (test(line) ? n : []));
  const bar = `${'|'.repeat(size)} `;
  const bars = where((line) => line.startsWith(bar));
  const label = bar + toByteText(baseLabel);
  const baseAt = bars.find((n) => lines[n]?.startsWith(label)) ?? bars.find((n) => !holds(texts.onto, lines[n] ?? ''));
  const splits = where((line) => line.trimEnd() === '='.repeat(size))
    .filter((n) => n > (baseAt ?? -1))
    .map((n) => ({
      onto: lines.slice(0, baseAt ?? n).join(''),
      base: baseAt === undefined ? undefined : lines.slice(baseAt + 1, n).join(''),
      commit: lines.slice(n + 1).join(''),
    }));
  if (splits.length < 2) return splits[0];
  // With no way to tell which is the marker, a guess could drop lines that are in no conflict.
  return splits.find(({ onto, commit }) => holds(texts.onto, onto) && holds(texts.commit, commit));
}

function countLines(text: string, from: number, to: number): number {
  let lines = 0;
  for (let at = text.indexOf('\n', from); at >= 0 && at < to; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

/** Whether a stretch begins with a side's own line that looks like a marker, and the real marker comes later in it. */
function isExample(stretch: string, opening: string, texts: SideTexts): boolean {
  if (!stretch.includes(`\n${opening}`)) return false;
  const start = linesOf(stretch).slice(0, 2).join('');
  return Object.values(texts).some((side) => holds(side, start));
}

/** Where a hunk has lost its closing marker, the next one that is found belongs to another hunk. */
function reachesNextHunk(body: string, opening: string, texts: SideTexts): boolean {
  const marker = withoutBom(opening);
  return `\n${body}`.includes(`\n${marker}`) && !Object.values(texts).some((side) => holds(side, marker));
}

function parseWith(text: string, labels: Sides<string>, texts: SideTexts): Piece[] {
  if (!text.includes(toByteText(`< ${labels.onto}`))) return [text];
  const [opening, closing] = [markerPattern('<', labels.onto), markerPattern('>', labels.commit)];
  const pieces: Piece[] = [];
  let at = 0;
  let line = 1;
  for (let open = opening.exec(text); open; open = opening.exec(text)) {
    const size = open[1]?.length ?? 0;
    closing.lastIndex = opening.lastIndex;
    let close = closing.exec(text);
    // A conflict inside a conflict has longer markers.
    while (close && close[1]?.length !== size) close = closing.exec(text);
    if (close && isExample(text.slice(open.index, close.index), open[0], texts)) continue;
    const body = close ? text.slice(opening.lastIndex, close.index) : '';
    const sides = close && !reachesNextHunk(body, open[0], texts) && splitBody(body, size, labels.base, texts);
    if (!sides) continue;
    line += countLines(text, at, open.index);
    pieces.push(text.slice(at, open.index), { ...sides, line, whole: text.slice(open.index, closing.lastIndex) });
    line += countLines(text, open.index, closing.lastIndex);
    at = closing.lastIndex;
    opening.lastIndex = at;
  }
  return [...pieces, text.slice(at)];
}

/** A file about git may have lines such as `<<<<<<< HEAD` of its own, so only more than its sides have are markers. */
function hasMarkerOf(text: string, labels: Sides<string>, texts: Partial<Sides<string>>): boolean {
  const marked = (character: string, label: string): boolean => {
    const countIn = (whole = ''): number =>
      whole.includes(toByteText(`${character} ${label}`))
        ? [...whole.matchAll(markerPattern(character, label))].length
        : 0;
    const [onto, commit] = [countIn(texts.onto), countIn(texts.commit)];
    return countIn(text) > Math.max(onto, commit, onto + commit - countIn(texts.base));
  };
  return marked('<', labels.onto) || marked('>', labels.commit) || marked('|', labels.base);
}

function hasGitsMarkers(text: string, texts: SideTexts): boolean {
  const sides = Object.values(texts);
  const isAdded = (marker: string): boolean => text.includes(marker) && !sides.some((side) => side.includes(marker));
  return sides.length > 0 && (isAdded(`<<<<<<< ${GIT_LABELS.onto}`) || isAdded(`>>>>>>> ${GIT_LABELS.commit}`));
}

/** An editor may have saved the markers as UTF-16, or with CR alone between the lines. */
function asGitWritesIt(saved: string): string {
  const wide = fromUtf16(textBytes(saved));
  const text = wide === undefined ? saved : toByteText(wide);
  return text.replace(/\r(?!\n)/g, '\n');
}

/** Whether any marker of this stop is left, even half of a hunk. */
export function hasMarkers(saved: string, labels: Sides<string>, texts: SideTexts = {}): boolean {
  const text = asGitWritesIt(saved);
  return hasMarkerOf(text, labels, texts) || hasGitsMarkers(text, texts);
}

/** Plain stretches and hunks alternate, and a plain one comes first and last. */
export function parseHunks(text: string, labels: Sides<string>, texts: SideTexts = {}): Piece[] {
  return parseWith(text, hasGitsMarkers(text, texts) ? GIT_LABELS : labels, texts);
}

/** `replace` gives each hunk's new text. */
export function replaceHunks(pieces: readonly Piece[], replace: (hunk: Hunk) => string): string {
  return pieces.map((piece) => (isHunk(piece) ? replace(piece) : piece)).join('');
}
