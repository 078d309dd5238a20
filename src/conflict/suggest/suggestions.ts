/** Resolutions that are evident from a hunk alone. They are offered, and never applied unasked. */
import type { Suggestion } from '../../model/conflict.ts';
import type { Side, Sides } from '../../model/merge.ts';
import { linesOf } from '../../text/lines.ts';
import { editsBetween, mergeTokens, type Edit } from './token-merge.ts';
import { declaredVersions, withHigherVersion } from './versions.ts';

type Rule = (hunk: Sides<string>, names: Sides<string>) => Suggestion | undefined;

const LONGEST_HUNK = 40_000;
const MOST_LINES_MERGED_BY_WORD = 3;
const PAIRS: readonly (readonly [Side, Side])[] = [
  ['onto', 'commit'],
  ['commit', 'onto'],
];
const IMPORT =
  /^\s*(?:import\s.*[^{(,\s]|from\s+\S+\s+import\s.*[^(,\s]|#\s*(?:include|import)\s*[<"].*|(?:pub\s+)?use\s.*;|using\s.*;|(?:const|let|var)\s.*=\s*require\(.*\).*|require(?:_relative)?\s+['"].*)\s*$/;

function withoutWhitespace(text: string): string {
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

/** Where a side equals the base, git has split a larger conflict, and the hunk alone is too little to go by. */
function bothSidesChanged({ base, onto, commit }: Sides<string>): boolean {
  return onto !== base && commit !== base;
}

const sameButForWhitespace: Rule = ({ onto, commit }) =>
  withoutWhitespace(onto) === withoutWhitespace(commit)
    ? offer(onto, 'both sides made the same change, whitespace aside')
    : undefined;

const onlyWhitespace: Rule = (hunk, names) => {
  if (!bothSidesChanged(hunk)) return undefined;
  const pair = PAIRS.find(([side]) => withoutWhitespace(hunk[side]) === withoutWhitespace(hunk.base));
  if (!pair) return undefined;
  const [reformatted, other] = pair;
  return offer(hunk[other], `${names[reformatted]} changed only whitespace here`);
};

const importList: Rule = (hunk) => {
  const { base, onto, commit } = mapSides(hunk, linesOf);
  if (
    !bothSidesChanged(hunk) ||
    !onto.length ||
    !commit.length ||
    ![...base, ...onto, ...commit].every((line) => IMPORT.test(line))
  )
    return;
  const kept = [...new Set([...onto, ...commit])];
  // Two rewrites or two spellings of one import would come out as two imports.
  if (!base.every((line) => onto.includes(line) && commit.includes(line))) return;
  if (new Set(kept.map((line) => line.replace(/[\s;'"]/g, ''))).size < kept.length) return;
  return offer(
    (isSorted(onto) && isSorted(commit) ? kept.sort() : kept).join(''),
    'both sides added to a list of imports',
  );
};

/** A name that one side took out and the other still uses was probably renamed, and the result would not build. */
function usesRemovedName({ base, onto, commit }: Sides<string>, text: string): boolean {
  const namesIn = (part: string): Set<string> => new Set(part.match(/[A-Za-z_]\w*/g));
  const [left, right, used] = [namesIn(onto), namesIn(commit), namesIn(text)];
  return [...namesIn(base)].some((name) => used.has(name) && !(left.has(name) && right.has(name)));
}

function offerMerged(hunk: Sides<string>, text: string | undefined, reason: string): Suggestion | undefined {
  return bothSidesChanged(hunk) && text !== undefined && !usesRemovedName(hunk, text) ? { text, reason } : undefined;
}

const adjacentLines: Rule = (hunk) => {
  const inserts = (edit: Edit): boolean => edit.start === edit.end;
  const isReplacedInPlace = (edit: Edit): boolean => edit.tokens.length === edit.end - edit.start;
  // Lines added next to a block that the other side rewrote or deleted may well belong to it.
  const mayTouch = (a: Edit, b: Edit): boolean => {
    if (inserts(a)) return isReplacedInPlace(b);
    if (inserts(b)) return isReplacedInPlace(a);
    return isReplacedInPlace(a) || isReplacedInPlace(b);
  };
  return offerMerged(
    hunk,
    mergeTokens(mapSides(hunk, linesOf), mayTouch),
    'the edits are on neighbouring lines, and do not overlap',
  );
};

const differentWords: Rule = (hunk) => {
  const isShort = Object.values(mapSides(hunk, linesOf)).every(
    ({ length }) => length > 0 && length <= MOST_LINES_MERGED_BY_WORD,
  );
  // The rest of a line that declares a version describes that version, and no other.
  const versions = new Set(Object.values(mapSides(hunk, (text) => declaredVersions(text).join())));
  return isShort && versions.size === 1
    ? offerMerged(
        hunk,
        mergeTokens(mapSides(hunk, wordsOf), () => false),
        'the edits touch different words',
      )
    : undefined;
};

const higherVersion: Rule = (hunk) => {
  const { base, onto, commit } = mapSides(hunk, linesOf);
  if (base.length === 0 || onto.length !== base.length || commit.length !== base.length) return undefined;
  const lines = base.map((old, n) => {
    const [left = '', right = ''] = [onto[n], commit[n]];
    if (left === old || left === right) return right;
    return right === old ? left : withHigherVersion(old, left, right);
  });
  return lines.includes(undefined)
    ? undefined
    : offerMerged(hunk, lines.join(''), 'both sides raised a version number, and this is the higher');
};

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
    if (!wide || !narrow?.length) return false;
    return narrow.every((inner) => wide.some((outer) => covers(outer, inner)));
  };
  const pair = PAIRS.find(([a, b]) => contains(a, b));
  if (!pair) return undefined;
  const [whole, part] = pair;
  return offer(hunk[whole], `${names[whole]} already contains the change of ${names[part]}`);
};

export const RULES: Record<string, Rule> = {
  sameButForWhitespace,
  adjacentLines,
  oneContainsTheOther,
  higherVersion,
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
