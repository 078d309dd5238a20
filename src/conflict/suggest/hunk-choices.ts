/** A document's open hunks with their suggestions, and what a choice makes of them. */
import type { HunkChoice, HunkView } from '../../model/conflict.ts';
import type { Sides } from '../../model/merge.ts';
import type { HunkId, HunkPick, MergeDocument } from '../model/merge-document.ts';
import { LARGEST_FILE_SHOWN } from '../model/read-documents.ts';
import { suggest } from './suggestions.ts';

/** Empty for a file that is too large to show. */
export function hunkViews(document: MergeDocument, names: Sides<string>): HunkView[] {
  if (document.text().length > LARGEST_FILE_SHOWN) return [];
  return document.openHunks().map(({ id, line, base, onto, commit }) => {
    const view: HunkView = { id, line, base: base ?? '', onto, commit };
    const suggestion = base === undefined ? undefined : suggest({ base, onto, commit }, names);
    return suggestion ? { ...view, suggestion } : view;
  });
}

function suggestedPicks(document: MergeDocument, names: Sides<string>): [HunkId, HunkPick][] {
  return hunkViews(document, names).flatMap(({ id, suggestion }): [HunkId, HunkPick][] =>
    suggestion ? [[id, { text: document.endingLike('commit', id, suggestion.text) }]] : [],
  );
}

/** Decides one open hunk, or all of them. Under `suggested`, a hunk with no suggestion stays open. */
export function withChoice(
  document: MergeDocument,
  choice: HunkChoice,
  names: Sides<string>,
  only?: HunkId,
): MergeDocument {
  const picks =
    choice === 'suggested'
      ? suggestedPicks(document, names)
      : document.openHunks().map(({ id }) => [id, choice] as const);
  const decided = document.withPicks(picks.filter(([id]) => only === undefined || id === only));
  if (only !== undefined || choice === 'suggested') return decided;
  // A side can hold a conflict of its own, where a renamed file met another.
  const inner = decided.withText(decided.text());
  return inner.hunks.length ? withChoice(inner, choice, names) : decided;
}
