/** A three-way merge of words, in which whitespace and line breaks conflict with nothing. */
import type { Sides } from '../../model/merge.ts';
import { allSides, mapSides } from './proposal.ts';
import { applyEdits, changedOne, editsBetween, isInPlace, keptTokens, overlapsOf, type Edit } from './token-merge.ts';
import { declaredVersions, withHigherVersion } from './versions.ts';
import { withoutWhitespace } from './words.ts';

/** Each word carries the whitespace before it. The last token is the whitespace at the end. */
function tokensOf(text: string): string[] {
  return `\n${text}`.match(/[ \t\r\n]*(?:[\w\x80-\xff]+(?:[.-]\d[\w\x80-\xff]*)*|[^ \t\r\n])|[ \t\r\n]+$/g) ?? [];
}

function settle({ base, onto, commit }: Sides<string>): string | undefined {
  return withoutWhitespace(onto) === withoutWhitespace(commit) ? onto : withHigherVersion(base, onto, commit);
}

/** Where one side changed the kind of quotes, a string of the other side can end up with one of each kind. */
function splitsQuotes(text: string, sides: Sides<string>): boolean {
  const hasLooseQuote = (lines: string): boolean => /["']/.test(lines.replace(/"[^"'\n]*"|'[^"'\n]*'/g, ''));
  return hasLooseQuote(text) && !allSides(sides).some(hasLooseQuote);
}

export interface WordMerge {
  text: string;
  /** From the safest: words were replaced one for one; the edits lie apart; one starts where another ends. */
  kind: 'replaced' | 'apart' | 'touching';
}

/** Undefined where both sides changed the same word, unless that is a version which both raised. */
export function mergeWords(sides: Sides<string>): WordMerge | undefined {
  // The rest of a line that declares a version describes that version, and no other.
  if (new Set(allSides(mapSides(sides, (text) => declaredVersions(text).join()))).size > 1) return undefined;
  const { base, onto, commit } = mapSides(sides, tokensOf);
  const ontoEdits = editsBetween(base, onto, withoutWhitespace);
  const commitEdits = editsBetween(base, commit, withoutWhitespace);
  if (!ontoEdits || !commitEdits) return undefined;

  const inOnto = keptTokens(base, onto, ontoEdits);
  const inCommit = keptTokens(base, commit, commitEdits);
  const spaced = base.map((old, n) => changedOne({ base: old, onto: inOnto[n] ?? old, commit: inCommit[n] ?? old }));
  const edits: Edit[] = [];
  for (const overlap of overlapsOf({ onto: ontoEdits, commit: commitEdits })) {
    const words = mapSides({ ...overlap, base: [] }, (own) => applyEdits(spaced, own, overlap).join(''));
    const merged = overlap.onto.length && overlap.commit.length ? settle(words) : changedOne(words);
    if (merged === undefined) return undefined;
    edits.push({ start: overlap.start, end: overlap.end, tokens: [merged] });
  }
  const text = applyEdits(spaced, edits).join('').replace(/^\n/, '');
  if (!text.endsWith('\n') || splitsQuotes(text, sides)) return undefined;
  if (edits.some((edit, n) => edit.start === edits[n - 1]?.end)) return { text, kind: 'touching' };
  return { text, kind: [...ontoEdits, ...commitEdits].every(isInPlace) ? 'replaced' : 'apart' };
}
