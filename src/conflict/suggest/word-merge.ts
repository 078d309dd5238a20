/** A three-way merge of words, in which whitespace and line breaks conflict with nothing. */
import type { Sides } from '../../model/merge.ts';
import { mapSides } from './proposal.ts';
import { applyEdits, changedOne, editsBetween, keptTokens, overlapsOf, type Edit } from './token-merge.ts';
import { declaredVersions } from './versions.ts';
import { withoutWhitespace } from './words.ts';

/** Each word carries the whitespace before it. The last token is the whitespace at the end. */
function tokensOf(text: string): string[] {
  return `\n${text}`.match(/[ \t\r\n]*(?:[\w\x80-\xff]+(?:[.-]\d[\w\x80-\xff]*)*|[^ \t\r\n])|[ \t\r\n]+$/g) ?? [];
}

/** Undefined where both sides changed the same word. */
export function mergeWords(sides: Sides<string>): string | undefined {
  // The rest of a line that declares a version describes that version, and no other.
  if (new Set(Object.values(mapSides(sides, (text) => declaredVersions(text).join()))).size > 1) return undefined;
  const { base, onto, commit } = mapSides(sides, tokensOf);
  const ontoEdits = editsBetween(base, onto, withoutWhitespace);
  const commitEdits = editsBetween(base, commit, withoutWhitespace);
  if (!ontoEdits || !commitEdits) return undefined;

  const inOnto = keptTokens(base, onto, ontoEdits);
  const inCommit = keptTokens(base, commit, commitEdits);
  const spaced = base.map((old, n) => changedOne({ base: old, onto: inOnto[n] ?? old, commit: inCommit[n] ?? old }));
  const edits: Edit[] = [];
  for (const overlap of overlapsOf({ onto: ontoEdits, commit: commitEdits })) {
    const versions = [overlap.onto, overlap.commit]
      .filter((own) => own.length)
      .map((own) => applyEdits(spaced, own, overlap));
    if (new Set(versions.map((tokens) => withoutWhitespace(tokens.join('')))).size > 1) return undefined;
    edits.push({ start: overlap.start, end: overlap.end, tokens: versions[0] ?? [] });
  }
  return applyEdits(spaced, edits).join('').replace(/^\n/, '');
}
