/** A document's open hunks with their suggestions, and what a choice makes of them. */
import { suggestionOf, type HunkChoice, type HunkView } from '../../model/conflict.ts';
import type { HunkId, HunkPick, MergeDocument } from '../model/merge-document.ts';
import { LARGEST_FILE_SHOWN } from '../model/size-limits.ts';
import { candidatesOf, type HunkContext } from './candidates.ts';

/** Empty for a file that is too large to show. */
export function hunkViews(document: MergeDocument, context: HunkContext): HunkView[] {
  if (document.text().length > LARGEST_FILE_SHOWN) return [];
  return document.openHunks().map((hunk) => {
    const { id, line, base, onto, commit } = hunk;
    return { id, line, base, onto, commit, candidates: candidatesOf(document, hunk, context) };
  });
}

function suggestedPicks(document: MergeDocument, context: HunkContext): [HunkId, HunkPick][] {
  return hunkViews(document, context).flatMap((hunk): [HunkId, HunkPick][] => {
    const suggestion = suggestionOf(hunk);
    return suggestion ? [[hunk.id, { text: suggestion.text }]] : [];
  });
}

/** Decides every open hunk. Under `suggested`, a hunk with no suggestion stays open. */
export function withChoice(document: MergeDocument, choice: HunkChoice, context: HunkContext): MergeDocument {
  if (choice === 'suggested') return document.withPicks(suggestedPicks(document, context));
  const decided = document.withPicks(document.openHunks().map(({ id }) => [id, choice] as const));
  // A side can hold a conflict of its own, where a renamed file met another.
  const inner = decided.withText(decided.text());
  const hasBases = inner.hunks.every(({ base }) => base !== undefined);
  return inner.hunks.length && (choice !== 'base' || hasBases) ? withChoice(inner, choice, context) : decided;
}
