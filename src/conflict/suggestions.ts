/** Resolutions that are evident from a hunk alone. They are offered, and never applied unasked. */
import type { Suggestion } from '../model/conflict.ts';
import type { Side, Sides } from '../model/merge.ts';
import { linesOf } from './hunks.ts';
import { editsBetween, mergeTokens, type Edit } from './token-merge.ts';

type Rule = (hunk: Sides<string>, names: Sides<string>) => Suggestion | undefined;

const LONGEST_HUNK = 40_000;
const PAIRS: readonly (readonly [Side, Side])[] = [
  ['onto', 'commit'],
  ['commit', 'onto'],
];
const IMPORT =
  /^\s*(?:import\s.*[^{(,\s]|from\s+\S+\s+import\s.*[^(,\s]|#\s*(?:include|import)\s*[<"].*|(?:pub\s+)?use\s.*;|using\s.*;|(?:const|let|var)\s.*=\s*require\(.*\).*|require(?:_relative)?\s+['"].*)\s*$/;

function squeezed(text: string): string {
  return text.replace(/[ \t\r\n]+/g, '');
}

function wordsOf(text: string): string[] {
  return text.match(/[\w\x80-\xff]+(?:[.-][\w\x80-\xff]+)*|[ \t]+|[^]/g) ?? [];
}

function mapSides<T>({ base, onto, commit }: Sides<string>, split: (text: string) => T): Sides<T> {
  return { base: split(base), onto: split(onto), commit: split(commit) };
}

function offer(text: string | undefined, reason: string): Suggestion | undefined {
  return text === undefined ? undefined : { text, reason };
}

function isSorted(lines: readonly string[]): boolean {
  return lines.every((line, n) => line >= (lines[n - 1] ?? ''));
}

const sameButForWhitespace: Rule = ({ onto, commit }) =>
  squeezed(onto) === squeezed(commit) ? offer(onto, 'both sides made the same change, whitespace aside') : undefined;

const onlyWhitespace: Rule = (hunk, names) => {
  const [idle, other] = PAIRS.find(([side]) => squeezed(hunk[side]) === squeezed(hunk.base)) ?? [];
  return idle && other && offer(hunk[other], `${names[idle]} changed only whitespace here`);
};

const importList: Rule = (hunk) => {
  const { base, onto, commit } = mapSides(hunk, linesOf);
  if (!onto.length || !commit.length || ![...base, ...onto, ...commit].every((line) => IMPORT.test(line))) return;
  // Two rewrites of one import would come out as two imports.
  if (base.some((line) => !onto.includes(line) && !commit.includes(line))) return;
  const kept = [...new Set([...onto, ...commit])].filter(
    (line) => !base.includes(line) || (onto.includes(line) && commit.includes(line)),
  );
  return offer(
    (isSorted(onto) && isSorted(commit) ? kept.sort() : kept).join(''),
    'both sides added to a list of imports',
  );
};

const adjacentLines: Rule = (hunk) => {
  const inserts = (edit: Edit): boolean => edit.start === edit.end;
  const deletes = (edit: Edit): boolean => edit.tokens.length === 0;
  const isReplacedInPlace = (edit: Edit): boolean => edit.tokens.length === edit.end - edit.start;
  // Lines added next to a block that the other side rewrote may well belong inside it.
  const mayTouch = (a: Edit, b: Edit): boolean => {
    const other = inserts(a) ? b : inserts(b) ? a : undefined;
    return !other || deletes(other) || isReplacedInPlace(other);
  };
  return offer(
    mergeTokens(mapSides(hunk, linesOf), mayTouch),
    'the edits are on neighbouring lines, and do not overlap',
  );
};

const differentWords: Rule = (hunk) =>
  hunk.onto && hunk.commit && hunk.base
    ? offer(
        mergeTokens(mapSides(hunk, wordsOf), () => false),
        'the edits touch different words',
      )
    : undefined;

const oneContainsTheOther: Rule = (hunk, names) => {
  const lines = mapSides(hunk, linesOf);
  const contains = (whole: Side, part: Side): boolean => {
    const [wide, narrow] = [editsBetween(lines.base, lines[whole]), editsBetween(lines.base, lines[part])];
    const covers = (outer: Edit, inner: Edit): boolean =>
      outer.start <= inner.start &&
      outer.end >= inner.end &&
      (inner.tokens.length
        ? `\n${outer.tokens.join('')}`.includes(`\n${inner.tokens.join('')}`)
        : !outer.tokens.length);
    return !!wide && !!narrow?.length && narrow.every((inner) => wide.some((outer) => covers(outer, inner)));
  };
  const [whole, part] = PAIRS.find(([a, b]) => contains(a, b)) ?? [];
  return whole && part && offer(hunk[whole], `${names[whole]} already contains the change of ${names[part]}`);
};

export const RULES: Record<string, Rule> = {
  sameButForWhitespace,
  adjacentLines,
  oneContainsTheOther,
  differentWords,
  onlyWhitespace,
  importList,
};

export function suggest(hunk: Sides<string>, names: Sides<string>): Suggestion | undefined {
  if (hunk.base.length + hunk.onto.length + hunk.commit.length > LONGEST_HUNK) return undefined;
  for (const rule of Object.values(RULES)) {
    const suggestion = rule(hunk, names);
    if (suggestion) return suggestion;
  }
  return undefined;
}
