import type { Oid } from './objects.ts';

export const BRANCH_PREFIX = 'refs/heads/';
export const REMOTE_PREFIX = 'refs/remotes/';
export const TAG_PREFIX = 'refs/tags/';

export interface Ref {
  /** The full name, such as refs/heads/topic. */
  name: string;
  oid: Oid;
}

/** `null` stands for a ref that does not exist. */
export interface RefUpdate {
  ref: string;
  old: Oid | null;
  new: Oid | null;
}

/** By the branch's full names. */
export interface BranchRename {
  from: string;
  to: string;
}

export function nameAfter(renames: readonly BranchRename[], ref: string): string {
  return renames.find(({ from }) => from === ref)?.to ?? ref;
}

/** The branch that a key such as branch.topic.remote belongs to. */
export function branchOfSetting(key: string): string | undefined {
  const name = /^branch\.(.+)\.[^.]+$/s.exec(key)?.[1];
  return name === undefined ? undefined : BRANCH_PREFIX + name;
}

/** What a worktree has checked out. */
export type Head = { branch: string } | { detached: Oid };

export function sameHead(a: Head, b: Head): boolean {
  return 'branch' in a ? 'branch' in b && a.branch === b.branch : 'detached' in b && a.detached === b.detached;
}

export function isBranch(ref: string): boolean {
  return ref.startsWith(BRANCH_PREFIX);
}

export function shortRefName(ref: string): string {
  return ref.replace(/^refs\/(?:heads|remotes|tags)\//, '');
}
