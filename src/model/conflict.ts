import type { Side } from './merge.ts';
import { describeCommit, type CommitSummary, type IndexEntry, type Oid, type TreeEntry } from './objects.ts';

export type ConflictKind =
  | 'content'
  | 'add/add'
  | 'binary'
  | 'symlink'
  | 'mode'
  | 'distinct-types'
  | 'file/directory'
  | 'modify/delete'
  | 'rename/delete'
  | 'rename/rename'
  | 'directory-rename'
  | 'directory-split'
  | 'directory-collision'
  | 'directory-blocked'
  | 'submodule'
  | 'unknown';

export type HunkChoice = Side | 'both' | 'suggested';

/** What one path becomes: an entry, nothing, or whatever its file holds by now. */
export type PathEdit = readonly [path: string, result: TreeEntry | null | 'disk'];

export type Remedy = { hunks: HunkChoice } | { edits: PathEdit[] };

export interface Choice {
  id: string;
  label: string;
  /** One shell line, to be run at the root of the stop's worktree. */
  command: string;
  remedy: Remedy;
}

/** The commit on the new base's side that the conflict goes back to. */
export interface Cause extends CommitSummary {
  author: string;
  /** ISO 8601, in UTC. */
  date: string;
}

export interface Conflict {
  commit: Oid;
  kind: ConflictKind;
  /** The one to show comes first. */
  paths: string[];
  stages: IndexEntry[];
  hint: string;
  choices: Choice[];
  cause?: Cause;
  hunks?: HunkSummary[];
  /** `remembered`: filled in from an earlier resolution, and not yet accepted. */
  state: 'open' | 'remembered' | 'resolved';
}

export interface Suggestion {
  /** Like all text of a hunk, one character for each byte. */
  text: string;
  reason: string;
}

export interface HunkSummary {
  /** Of the opening marker, from 1. */
  line: number;
  cause?: Cause;
  /** Why a resolution is suggested, if one is. */
  suggestion?: string;
}

/** One conflicting stretch of a file, for a screen. */
export interface HunkView {
  /** Its number in the file as git merged it. It stays the same while other hunks are decided. */
  id: number;
  line: number;
  base: string;
  onto: string;
  commit: string;
  cause?: Cause;
  suggestion?: Suggestion;
}

export function describeCause(cause: Cause): string {
  return `${describeCommit(cause)} by ${cause.author}, ${cause.date.slice(0, 10)}`;
}

export function hasHunks({ kind }: Conflict): boolean {
  return kind === 'content' || kind === 'add/add';
}
