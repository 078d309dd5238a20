/** A diff of lines in which a changed line is paired with the line that it was. */
import { editsBetween, type Edit } from './token-merge.ts';
import { similarity, withoutWhitespace, wordsIn } from './words.ts';

const MOST_COMPARISONS = 4000;
const LEAST_SIMILARITY = 0.5;

/** Numbers are left out where there is more to go by, so that a line with a new version is still the same line. */
function wordsToCompare(line: string): Set<string> {
  const words = wordsIn(line);
  const names = words.filter((word) => !/^\d/.test(word));
  return new Set(names.length ? names : [withoutWhitespace(line).replace(/\d+|[,;]$/g, '')]);
}

/** The positions of the pairs that are most alike in total, in order. */
function similarPairs(oldLines: string[], newLines: string[]): [number, number][] {
  const olds = oldLines.map(wordsToCompare);
  const news = newLines.map(wordsToCompare);
  const width = news.length + 1;
  const totals = new Float64Array((olds.length + 1) * width);
  const best = (row: number, column: number): number => totals[row * width + column] ?? 0;
  for (const [row, old] of [...olds.entries()].reverse()) {
    for (const [column, changed] of [...news.entries()].reverse()) {
      const score = similarity(old, changed);
      const paired = score >= LEAST_SIMILARITY ? score + best(row + 1, column + 1) : 0;
      totals[row * width + column] = Math.max(paired, best(row + 1, column), best(row, column + 1));
    }
  }
  const pairs: [number, number][] = [];
  let row = 0;
  let column = 0;
  while (best(row, column) > 0) {
    if (best(row, column) === best(row + 1, column)) row++;
    else if (best(row, column) === best(row, column + 1)) column++;
    else pairs.push([row++, column++]);
  }
  return pairs;
}

function splitEdit(base: string[], edit: Edit): Edit[] {
  const old = base.slice(edit.start, edit.end);
  if (old.length * edit.tokens.length > MOST_COMPARISONS) return [edit];
  const edits: Edit[] = [];
  let start = edit.start;
  let taken = 0;
  const cutAt = (row: number, column: number): void => {
    const end = edit.start + row;
    if (end > start || column > taken) edits.push({ start, end, tokens: edit.tokens.slice(taken, column) });
    start = end;
    taken = column;
  };
  for (const [row, column] of similarPairs(old, edit.tokens)) {
    cutAt(row, column);
    cutAt(row + 1, column + 1);
  }
  cutAt(old.length, edit.tokens.length);
  return edits;
}

export function lineEdits(base: string[], changed: string[]): Edit[] | undefined {
  return editsBetween(base, changed)?.flatMap((edit) => splitEdit(base, edit));
}
