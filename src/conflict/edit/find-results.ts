/** Finds what became of the hunks in a stretch of a file whose markers are gone. No byte is lost, whatever it finds. */
import { diffArrays } from 'diff';
import { required } from '../../model/errors.ts';
import type { FileHunk } from '../../model/merge-file.ts';
import { linesOf } from '../../text/lines.ts';

/** Past this many changed lines, all that lies between the unchanged start and end counts as one change. */
const MOST_EDITS = 1500;

export interface FoundResults {
  /** One more than there are results. */
  between: string[];
  results: Pick<FileHunk, 'result' | 'replaced'>[];
}

/** For the usual case, in which only the hunks were touched. `likely` holds each hunk's expected results. */
function amidUnchangedText(text: string, clean: readonly string[], likely: readonly string[][]): string[] | undefined {
  const [first = '', ...others] = clean;
  const last = others.pop() ?? '';
  if (text.length < first.length + last.length || !text.startsWith(first) || !text.endsWith(last)) return undefined;
  let rest = text.slice(first.length, text.length - last.length);
  const results: string[] = [];
  for (const [n, following] of others.entries()) {
    const fitting = (likely[n] ?? []).filter((each) => rest.startsWith(each + following));
    const end = fitting.length
      ? Math.max(...fitting.map(({ length }) => length))
      : `\n${rest}`.indexOf(`\n${following}`);
    if (end < 0) return undefined;
    results.push(rest.slice(0, end));
    rest = rest.slice(end + following.length);
  }
  return [...results, rest];
}

/** For each old line, its place among the new ones, if it is still there. */
function survivors(old: readonly string[], changed: readonly string[]): (number | undefined)[] {
  let start = 0;
  while (start < old.length && old[start] === changed[start]) start++;
  let end = 0;
  while (end < Math.min(old.length, changed.length) - start && old.at(-1 - end) === changed.at(-1 - end)) end++;
  const middle = (lines: readonly string[]): string[] => lines.slice(start, lines.length - end);
  const places = old.map((_, n) => {
    if (n < start) return n;
    return n >= old.length - end ? n + changed.length - old.length : undefined;
  });
  let [from, to] = [start, start];
  for (const { added, removed, count } of diffArrays(middle(old), middle(changed), { maxEditLength: MOST_EDITS }) ??
    []) {
    if (!added && !removed) for (let n = 0; n < count; n++) places[from + n] = to + n;
    if (!added) from += count;
    if (!removed) to += count;
  }
  return places;
}

/** A hunk's result is all that lies between the nearest clean lines that are still there. */
function amidChangedText(text: string, clean: readonly string[]): FoundResults {
  const parts = clean.map(linesOf);
  const old = parts.flat();
  const lines = linesOf(text);
  const places = survivors(old, lines);
  const found: FoundResults = { between: [], results: [] };
  let cut = 0;
  let oldTaken = 0;
  let taken = 0;
  for (const [n, part] of parts.slice(0, -1).entries()) {
    cut += part.length;
    const nextCut = cut + required(parts[n + 1], 'text').length;
    let above = cut;
    while (above > oldTaken && places[above - 1] === undefined) above--;
    let below = cut;
    while (below < nextCut && places[below] === undefined) below++;
    const start = above > oldTaken ? required(places[above - 1], 'line') + 1 : taken;
    const end = places.slice(below).find((place) => place !== undefined) ?? lines.length;
    const replaced = { above: old.slice(above, cut).join(''), below: old.slice(cut, below).join('') };
    found.between.push(lines.slice(taken, start).join(''));
    found.results.push({ result: lines.slice(start, end).join(''), ...(above < below ? { replaced } : {}) });
    oldTaken = below;
    taken = end;
  }
  found.between.push(lines.slice(taken).join(''));
  return found;
}

/** `clean` is the text that lay around the hunks. */
export function findResults(text: string, clean: readonly string[], likely: readonly string[][]): FoundResults {
  if (clean.length < 2) return { between: [text], results: [] };
  const results = amidUnchangedText(text, clean, likely);
  return results
    ? { between: [...clean], results: results.map((result) => ({ result })) }
    : amidChangedText(text, clean);
}
