/** Makes an edit again where its lines are now, with the indentation and line endings of that place. */
import type { Sides } from '../../model/merge.ts';
import { BOM, linesOf, withoutBom, withoutLineEnding } from '../../text/lines.ts';
import { isHunk, parseHunks } from '../model/markers.ts';
import { withEdits, type LineEdit, type LineRange } from './line-edits.ts';
import { keyOf, placesOf, type Patch } from './places.ts';

interface Indents {
  old: string;
  now: string;
}

function indentOf(line: string): string {
  return /^[ \t]*/.exec(withoutBom(line))?.[0] ?? '';
}

/** Of the lines that are in both places, nearest to the edit first. */
function indentsAt(patch: Patch, lines: readonly string[], { start, end }: LineRange): Indents[] {
  return [
    ...patch.removed.map((old, n) => ({ old, now: lines[start + n], distance: 0 })),
    ...patch.above.map((old, n) => ({ old, now: lines[start - 1 - n], distance: n + 1 })),
    ...patch.below.map((old, n) => ({ old, now: lines[end + n], distance: n + 1 })),
  ]
    .filter(({ old, now = '' }) => keyOf(old) !== '' && keyOf(old) === keyOf(now))
    .sort((a, b) => a.distance - b.distance)
    .map(({ old, now = '' }) => ({ old: indentOf(old), now: indentOf(now) }));
}

function shifted(indent: string, { old, now }: Indents): string | undefined {
  if (now.endsWith(old)) return now.slice(0, now.length - old.length) + indent;
  const dropped = old.slice(0, old.length - now.length);
  return old.endsWith(now) && indent.startsWith(dropped) ? indent.slice(dropped.length) : undefined;
}

/** Undefined where the lines around do not show what the indentation should become. */
function reindented(line: string, indents: readonly Indents[]): string | undefined {
  if (keyOf(line) === '') return line;
  const indent = indentOf(line);
  const seen = indents.find(({ old }) => old === indent);
  const isEven = indents.every(({ old, now }) => indents[0] && shifted(old, indents[0]) === now);
  const now = seen?.now ?? (isEven ? shifted(indent, indents[0] ?? { old: '', now: '' }) : undefined);
  return now === undefined ? undefined : now + line.slice(indent.length);
}

function editAt(patch: Patch, lines: readonly string[], place: LineRange): LineEdit | undefined {
  const indents = indentsAt(patch, lines, place);
  const isOnlyWhitespace = patch.added.map(keyOf).join('\n') === patch.removed.map(keyOf).join('\n');
  if (isOnlyWhitespace && indents.some(({ old, now }) => old !== now)) return undefined;
  const bodies = patch.added.flatMap((line) => reindented(withoutLineEnding(withoutBom(line)), indents) ?? []);
  if (bodies.length < patch.added.length) return undefined;

  const neighbour = lines.slice(Math.max(0, place.start - 1), place.start + 1).findLast((line) => line.endsWith('\n'));
  const ending = neighbour?.endsWith('\r\n') ? '\r\n' : '\n';
  let text = bodies.map((body) => body + ending).join('');
  const lacksNewline = (some: readonly string[]): boolean => some.at(-1)?.endsWith('\n') === false;
  if (place.end === lines.length) {
    const decidesNewline = lacksNewline(patch.added) !== lacksNewline(patch.removed);
    if (place.start === place.end && lacksNewline(lines)) text = ending + text;
    if (lacksNewline(decidesNewline ? patch.added : lines)) text = withoutLineEnding(text);
  }
  const isLost = text === lines.slice(place.start, place.end).join('');
  return isLost ? undefined : { start: place.start, end: place.end, added: [text] };
}

function isMade(patch: Patch, lines: readonly string[]): boolean {
  return placesOf({ ...patch, removed: patch.added, added: patch.removed }, lines).length === 1;
}

/**
 * Undefined unless each patch has exactly one place, or has been made already.
 * An open hunk counts as one line, so nothing is ever put between its markers.
 */
export function withPatches(text: string, patches: readonly Patch[], labels: Sides<string>): string | undefined {
  const lines = parseHunks(withoutBom(text), labels).flatMap((piece) => (isHunk(piece) ? piece.whole : linesOf(piece)));
  const edits: LineEdit[] = [];
  for (const patch of patches) {
    const [place, another] = placesOf(patch, lines);
    if (!place && isMade(patch, lines)) continue;
    const edit = place && !another ? editAt(patch, lines, place) : undefined;
    if (!edit) return undefined;
    edits.push(edit);
  }
  edits.sort((a, b) => a.start - b.start);
  const overlaps = edits.some(({ start, end }, n) => {
    const next = edits[n + 1];
    return next !== undefined && (next.start < end || next.start === start);
  });
  return overlaps ? undefined : (text.startsWith(BOM) ? BOM : '') + withEdits(lines, edits);
}
