import type { IndexEntry, Oid } from './objects.ts';

/** The three inputs of a merge. git calls `onto` "ours" and `commit` "theirs". */
export interface Sides<T> {
  base: T;
  onto: T;
  commit: T;
}

export type Side = 'onto' | 'commit';

/** One of git's typed messages about a merge. */
export interface MergeNote {
  type: string;
  paths: string[];
  message: string;
}

export interface MergeResult {
  /** With conflicts, what the files would hold: markers included. */
  tree: Oid;
  /** A merge can be unclean with no unmerged entry, so this is the only test. */
  clean: boolean;
  stages: IndexEntry[];
  notes: MergeNote[];
  /** What the sides are called in markers and in `path~label` names. */
  labels: Sides<string>;
}

export function cleanMerge(tree: Oid): MergeResult {
  return { tree, clean: true, stages: [], notes: [], labels: { base: '', onto: '', commit: '' } };
}
