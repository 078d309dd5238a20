/** The edits of two sides to the same lines or words. Unlike in git's merge, edits that merely touch stay apart. */
import { appendAll } from '../../model/lists.ts';
import { diffArrays } from 'diff';
import type { Side } from '../../model/merge.ts';

const MOST_EDITS = 400;

/** Replaces the base's tokens from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  tokens: string[];
}

/** Tokens with the same `keyOf` count as unchanged. Undefined where the two differ too much to say. */
export function editsBetween(base: string[], changed: string[], keyOf = (token: string) => token): Edit[] | undefined {
  const parts = diffArrays(base.map(keyOf), changed.map(keyOf), { maxEditLength: MOST_EDITS });
  if (!parts) return undefined;
  const edits: Edit[] = [];
  let at = 0;
  let inChanged = 0;
  for (const { added, removed, value } of parts) {
    const end = added ? at : at + value.length;
    if (added || removed) {
      const last = edits.at(-1);
      const edit = last?.end === at ? last : { start: at, end, tokens: [] };
      if (edit !== last) edits.push(edit);
      edit.end = end;
      if (added) edit.tokens = [...edit.tokens, ...changed.slice(inChanged, inChanged + value.length)];
    }
    at = end;
    if (!removed) inChanged += value.length;
  }
  return edits;
}

/** A stretch of the base with the edits that overlap in it. Often that is a single edit of one side. */
export interface Overlap extends Record<Side, Edit[]> {
  start: number;
  end: number;
}

export function isInsertion({ start, end }: Pick<Edit, 'start' | 'end'>): boolean {
  return start === end;
}

export function isInPlace({ start, end, tokens }: Edit): boolean {
  return tokens.length === end - start;
}

export function overlapsOf(edits: Record<Side, Edit[]>): Overlap[] {
  const all = (['onto', 'commit'] as const).flatMap((side) => edits[side].map((edit) => ({ side, edit })));
  all.sort((a, b) => a.edit.start - b.edit.start || a.edit.end - b.edit.end);
  const overlaps: Overlap[] = [];
  for (const { side, edit } of all) {
    let last = overlaps.at(-1);
    const insertsAtSamePlace = last?.start === edit.end;
    if (!last || (edit.start >= last.end && !insertsAtSamePlace)) {
      last = { start: edit.start, end: edit.end, onto: [], commit: [] };
      overlaps.push(last);
    }
    last.end = Math.max(last.end, edit.end);
    last[side].push(edit);
  }
  return overlaps;
}

/** The stretch of the base after these edits, which are in order and inside it. */
export function applyEdits(base: string[], edits: Edit[], { start, end } = { start: 0, end: base.length }): string[] {
  const tokens: string[] = [];
  let at = start;
  for (const edit of edits) {
    appendAll(tokens, [...base.slice(at, edit.start), ...edit.tokens]);
    at = edit.end;
  }
  return [...tokens, ...base.slice(at, end)];
}

/** For each token of the base that the edits leave, how the changed text spells it. */
export function keptTokens(base: string[], changed: string[], edits: Edit[]): (string | undefined)[] {
  const kept: (string | undefined)[] = [];
  let at = 0;
  for (const { start, end, tokens } of [...edits, { start: base.length, end: base.length, tokens: [] }]) {
    while (kept.length < start) kept.push(changed[at++]);
    while (kept.length < end) kept.push(undefined);
    at += tokens.length;
  }
  return kept;
}

/** The version of whichever side changed the value, or of `onto` if both did. */
export function changedOne<T>({ base, onto, commit }: Record<Side | 'base', T>): T {
  return onto === base ? commit : onto;
}
