import type { Effect } from '../model/effects.ts';
import type { Oid } from '../model/objects.ts';

/** A part of a transaction that concerns files, with what it needs kept and what the user should hear. */
export interface Passage {
  first: Effect[];
  last: Effect[];
  /** Commits that must outlive `git gc`. */
  keep: Oid[];
  warnings: string[];
}

export function joined(...parts: readonly Partial<Passage>[]): Passage {
  return {
    first: parts.flatMap((part) => part.first ?? []),
    last: parts.flatMap((part) => part.last ?? []),
    keep: parts.flatMap((part) => part.keep ?? []),
    warnings: parts.flatMap((part) => part.warnings ?? []),
  };
}

export function switchEffect(worktree: string, before: Oid, after: Oid): Effect[] {
  return before === after ? [] : [{ kind: 'switch', worktree, before, after }];
}
