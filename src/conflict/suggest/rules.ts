/** Resolutions that the text of a hunk points to. They are offered, and never applied unasked. */
import type { Side, Sides } from '../../model/merge.ts';
import { linesOf } from '../../text/lines.ts';
import { indentedLike } from './indentation.ts';
import { bothInserted } from './insertions.ts';
import { mergeLines } from './line-merge.ts';
import { importList, memberList } from './lists.ts';
import { plainSides } from './plain-sides.ts';
import { mapSides, PAIRS, type PlainHunk, type Proposal, type Rule } from './proposal.ts';
import { editsBetween, type Edit } from './token-merge.ts';
import { mergeWords } from './word-merge.ts';
import { isBlank, withoutWhitespace } from './words.ts';

const LONGEST_HUNK = 40_000;

/** A name that one side took out and the other brought into new use was probably renamed, so the result would not build. */
function usesRemovedName({ base, onto, commit }: Sides<string>, text: string): boolean {
  const namesIn = (part: string): Set<string> => new Set(part.match(/[A-Za-z_]\w*/g));
  const [left, right, used] = [namesIn(onto), namesIn(commit), namesIn(text)];
  return [...namesIn(base)].some((name) => used.has(name) && !(left.has(name) && right.has(name)));
}

function checkedForRenames(hunk: Sides<string>, proposal: Proposal | undefined): Proposal[] {
  if (!proposal) return [];
  return [usesRemovedName(hunk, proposal.text) ? { ...proposal, likelihood: proposal.likelihood - 30.5 } : proposal];
}

const onlyWhitespace: Rule = (hunk, names) =>
  PAIRS.filter(([side]) => withoutWhitespace(hunk[side]) === withoutWhitespace(hunk.base)).map(([side, other]) => ({
    text: hunk[other],
    reason: `${names[side]} changed only whitespace here`,
    likelihood: 82,
  }));

const oneContainsTheOther: Rule = (hunk, names) => {
  const lines = mapSides(hunk, linesOf);
  const covers = (outer: Edit, inner: Edit): boolean =>
    outer.start <= inner.start &&
    outer.end >= inner.end &&
    (inner.tokens.length ? `\n${outer.tokens.join('')}`.includes(`\n${inner.tokens.join('')}`) : !outer.tokens.length);
  const contains = (whole: Side, part: Side): boolean => {
    const wide = editsBetween(lines.base, lines[whole]);
    const narrow = editsBetween(lines.base, lines[part]);
    if (!wide || !narrow?.length) return false;
    return narrow.every((inner) => wide.some((outer) => covers(outer, inner)));
  };
  return PAIRS.filter(([whole, part]) => contains(whole, part)).map(([whole, part]) => ({
    text: hunk[whole],
    reason: `${names[whole]} already contains the change of ${names[part]}`,
    likelihood: 95,
  }));
};

const reindented: Rule = (hunk, names) =>
  PAIRS.flatMap(([side, other]) => {
    const level = indentedLike(hunk, side, other);
    if (!level) return [];
    const reason = `the edit of ${names[other]}, indented as in ${names[side]}`;
    if (level[side] === level.base) return [{ text: level[other], reason, likelihood: 88 }];
    const merged = mergeLines(level, names);
    // It outranks the same merge without the new indentation.
    return checkedForRenames(hunk, merged && { text: merged.text, reason, likelihood: merged.likelihood + 2 });
  });

const byLines: Rule = (hunk, names) => {
  if (isBlank(hunk.base)) return [];
  const merged = mergeLines(hunk, names);
  if (merged) return checkedForRenames(hunk, merged);
  return PAIRS.flatMap(([winner]) => mergeLines(hunk, names, winner) ?? []);
};

const byWords: Rule = (hunk) => {
  const text = [hunk.base, hunk.onto, hunk.commit].some(isBlank) ? undefined : mergeWords(hunk);
  if (!text?.endsWith('\n')) return [];
  return checkedForRenames(hunk, { text, reason: 'the edits touch different words, whitespace aside', likelihood: 64 });
};

const MERGING_RULES = [oneContainsTheOther, reindented, onlyWhitespace, importList, memberList, byLines, byWords, bothInserted];

/** In no order, and two may have the same text. */
export function proposalsFor(hunk: PlainHunk, names: Sides<string>): Proposal[] {
  const { base, onto, commit } = hunk;
  // Where a side equals the base, git has split a larger conflict, and the hunk alone is too little to go by.
  const canMerge = onto !== base && commit !== base && base.length + onto.length + commit.length <= LONGEST_HUNK;
  return [...(canMerge ? MERGING_RULES : []), plainSides].flatMap((rule) => rule(hunk, names));
}
