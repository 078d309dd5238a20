import type { Effect } from '../model/effects.ts';
import type { Oid, TreeEntry } from '../model/objects.ts';

/** A part of a transaction that concerns files, with what it needs kept and what the user should hear. */
export interface EffectBatch {
  first: Effect[];
  last: Effect[];
  /** Commits that must outlive `git gc`. */
  keep: Oid[];
  warnings: string[];
  /** Files whose exact bytes were set aside and do not come back. The executor saves them, and says where. */
  unreturned?: (readonly [path: string, file: TreeEntry])[];
}

export function joinBatches(...parts: readonly Partial<EffectBatch>[]): EffectBatch {
  return {
    first: parts.flatMap((part) => part.first ?? []),
    last: parts.flatMap((part) => part.last ?? []),
    keep: parts.flatMap((part) => part.keep ?? []),
    warnings: parts.flatMap((part) => part.warnings ?? []),
    unreturned: parts.flatMap((part) => part.unreturned ?? []),
  };
}

export function switchEffect(worktree: string, before: Oid, after: Oid): Effect[] {
  return before === after ? [] : [{ kind: 'switch', worktree, before, after }];
}
