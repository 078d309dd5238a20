import type { Oid } from './objects.ts';

export interface PullRequest {
  number: number;
  url: string;
  state: 'open' | 'draft' | 'merged' | 'closed';
  /** The short name of its branch on the remote, even once that has been deleted. */
  branch: string;
  base: string;
  /** Its last commit. For a merged request, the last one that was merged. */
  head: Oid;
  /** For a merged request: the base's tip just after the merge, whatever the method. */
  mergeCommit?: Oid;
}

/** Each is absent where there is none. */
export interface RequestStatus {
  review?: 'approved' | 'changes-requested' | 'requested';
  checks?: 'passing' | 'failing' | 'running';
}

/** A request with the full name of the local branch that it is taken to belong to. */
export interface KnownRequest extends PullRequest, RequestStatus {
  local: string;
}

/** The forge or the user says that a branch has landed, up to `head`. */
export interface StatedMerge {
  head: Oid;
  mergeCommit?: Oid;
  /** The user vouches only for the branch's own commits, which are those above this one. */
  from?: Oid;
  /** The number of its pull request. Absent where the user vouches for it. */
  request?: number;
}

export function isOpen({ state }: Pick<PullRequest, 'state'>): boolean {
  return state === 'open' || state === 'draft';
}
