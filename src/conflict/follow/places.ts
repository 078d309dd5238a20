/** Finds the lines of an edit in a file to which they may have moved. Indentation and line endings do not count. */
import { withoutBom } from '../../text/lines.ts';
import type { LineEdit, LineRange } from './line-edits.ts';

const CONTEXT_LINES = 6;
/** Of words, in the lines that match. Less than this matches by chance. */
const LEAST_CHARACTERS = 20;
/** No line's key holds a newline at its start, so this matches only another end of a file. */
const END_OF_FILE = '\nend of file';

/** An edit with the lines around it, so that it needs no line numbers. */
export interface Patch {
  /** Nearest first. */
  above: string[];
  removed: string[];
  added: string[];
  below: string[];
  /** The score that a place needs. It is more than any other place in the file that the edit was made in has. */
  leastScore: number;
}

export function keyOf(line: string): string {
  return withoutBom(line).replace(/^[ \t]+|[ \t\r\n]+$/g, '');
}

/** Blank lines and lone brackets are everywhere, and weigh nothing. */
export function weightOf(key: string): number {
  return key === END_OF_FILE ? 1 : key.replace(/[^\w\x80-\xff]/g, '').length;
}

function keysAround(context: readonly string[]): string[] {
  return [...context.map(keyOf), ...(context.length < CONTEXT_LINES ? [END_OF_FILE] : [])];
}

function contextOf(lines: readonly string[], { start, end }: LineRange): Pick<Patch, 'above' | 'below'> {
  return {
    above: lines.slice(Math.max(0, start - CONTEXT_LINES), start).reverse(),
    below: lines.slice(end, end + CONTEXT_LINES),
  };
}

/** Those of `wanted` that are found in the same order. */
function foundInOrder(wanted: readonly string[], keys: readonly string[]): string[] {
  let from = 0;
  return wanted.filter((key) => {
    const at = weightOf(key) ? keys.indexOf(key, from) : -1;
    if (at >= 0) from = at + 1;
    return at >= 0;
  });
}

/** Whether the lines are the same up to and including the first that weighs something. */
function startsAlike(wanted: readonly string[], keys: readonly string[]): boolean {
  const first = wanted.findIndex(weightOf);
  return first >= 0 && wanted.slice(0, first + 1).every((key, n) => keys[n] === key);
}

interface Place extends LineRange {
  score: number;
}

function scoredPlaces(patch: Omit<Patch, 'leastScore'>, lines: readonly string[]): Place[] {
  const keys = lines.map(keyOf);
  const removed = patch.removed.map(keyOf);
  const wanted = { above: keysAround(patch.above), below: keysAround(patch.below) };
  const hasOwnWords = removed.some(weightOf);
  const places: Place[] = [];
  for (let start = 0; start + removed.length <= keys.length; start++) {
    if (!removed.every((key, n) => keys[start + n] === key)) continue;
    const end = start + removed.length;
    if (removed.length === 0 && (keys[end] ?? END_OF_FILE) !== wanted.below[0]) continue;
    const context = contextOf(lines, { start, end });
    const above = keysAround(context.above);
    const below = keysAround(context.below);
    // An insertion has only its two neighbours to say where it belongs.
    if (!hasOwnWords && !(startsAlike(wanted.above, above) && startsAlike(wanted.below, below))) continue;
    const around = [...foundInOrder(wanted.above, above), ...foundInOrder(wanted.below, below)];
    if (around.length === 0) continue;
    places.push({ start, end, score: [...removed, ...around].reduce((sum, key) => sum + weightOf(key), 0) });
  }
  return places;
}

/** Less evidence is needed where the whole file is known to have been renamed. */
export function patchOf(base: readonly string[], edit: LineEdit, isRenamed: boolean): Patch {
  const patch = { ...contextOf(base, edit), removed: base.slice(edit.start, edit.end), added: edit.added };
  const others = scoredPlaces(patch, base).filter(({ start }) => start !== edit.start);
  const leastScore = others.reduce((least, { score }) => Math.max(least, score + 1), isRenamed ? 1 : LEAST_CHARACTERS);
  return { ...patch, leastScore };
}

export function placesOf(patch: Patch, lines: readonly string[]): LineRange[] {
  return scoredPlaces(patch, lines).filter(({ score }) => score >= patch.leastScore);
}
