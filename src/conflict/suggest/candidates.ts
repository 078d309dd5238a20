/** The likeliest results of a hunk, best first. */
import type { Candidate } from '../../model/conflict.ts';
import type { Sides } from '../../model/merge.ts';
import { SIDES } from '../../model/sides.ts';
import type { HunkRegion, MergeDocument } from '../model/merge-document.ts';
import { suggest } from './suggestions.ts';

export interface HunkContext {
  path: string;
  names: Sides<string>;
}

export function candidatesOf(document: MergeDocument, hunk: HunkRegion, { names }: HunkContext): Candidate[] {
  const { id, base, onto, commit } = hunk;
  const sides = SIDES.map((side): Candidate => ({
    text: document.endingLike(side, id, hunk[side]),
    reason: `the lines of ${names[side]}`,
    confidence: 'weak',
    pick: side,
  }));
  const suggestion = base === undefined ? undefined : suggest({ base, onto, commit }, names);
  if (!suggestion) return sides;
  const text = document.endingLike('commit', id, suggestion.text);
  const others = sides.filter((side) => side.text !== text);
  return [{ text, reason: suggestion.reason, confidence: 'strong', isSuggested: true }, ...others];
}
