/** A three-way merge of lines or words that, unlike git's, accepts edits that merely touch. */
import { diffArrays } from 'diff';
import type { Sides } from '../../model/merge.ts';

const MOST_EDITS = 2000;

/** Replaces the base's tokens from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  tokens: string[];
}

export function editsBetween(base: string[], changed: string[]): Edit[] | undefined {
  const parts = diffArrays(base, changed, { maxEditLength: MOST_EDITS });
  if (!parts) return undefined;
  const edits: Edit[] = [];
  let at = 0;
  for (const { added, removed, value } of parts) {
    const end = added ? at : at + value.length;
    if (added || removed) {
      const last = edits.at(-1);
      const edit = last?.end === at ? last : { start: at, end, tokens: [] };
      if (edit !== last) edits.push(edit);
      edit.end = end;
      if (added) edit.tokens = [...edit.tokens, ...value];
    }
    at = end;
  }
  return edits;
}

export function sameEdit(a: Edit, b: Edit): boolean {
  return a.start === b.start && a.end === b.end && a.tokens.join('') === b.tokens.join('');
}

/** `mayTouch` decides about two edits of which one ends where the other starts. */
export function mergeTokens(
  { base, onto, commit }: Sides<string[]>,
  mayTouch: (first: Edit, second: Edit) => boolean,
): string | undefined {
  const [left, right] = [editsBetween(base, onto), editsBetween(base, commit)];
  if (!left || !right) return undefined;
  const edits = [...left, ...right.filter((edit) => !left.some((other) => sameEdit(edit, other)))];
  edits.sort((a, b) => a.start - b.start || a.end - b.end);
  let text = '';
  let previous: Edit | undefined;
  for (const edit of edits) {
    if (previous && previous.end >= edit.start) {
      const bothInsert = previous.start === previous.end && edit.start === edit.end;
      if (previous.end > edit.start || bothInsert || !mayTouch(previous, edit)) return undefined;
    }
    text += base.slice(previous?.end ?? 0, edit.start).join('') + edit.tokens.join('');
    previous = edit;
  }
  return text + base.slice(previous?.end ?? 0).join('');
}
