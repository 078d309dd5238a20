/** Which remote branches no longer exist, by what fetches and pushes have noted. */
import type { RefSnapshot } from '../git/refs.ts';
import type { Ref } from '../model/refs.ts';
import { readBranchList, type BranchList, type NotedBranches } from '../storage/remote-branches.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { isTrackedByGit, trackedRef, type RemoteBranch } from './tracking.ts';

/** The notes are read again whenever the refs are. */
const cache = new WeakMap<RefSnapshot, Record<BranchList, NotedBranches>>();

function notesOf({ refs, repo }: Workspace): Record<BranchList, NotedBranches> {
  const notes = cache.get(refs) ?? { seen: readBranchList(repo, 'seen'), deleted: readBranchList(repo, 'deleted') };
  cache.set(refs, notes);
  return notes;
}

/** After they have been written. */
export function forgetNotes({ refs }: Workspace): void {
  cache.delete(refs);
}

/** The last value of a tracking ref whose branch was deleted. A ref that has moved since shows that it is back. */
export function deletedTip(ws: Workspace, trackingRef: string): Ref | undefined {
  const { seen, deleted } = notesOf(ws);
  const noted = deleted.get(trackingRef)?.remote;
  const present = ws.refs.get(trackingRef);
  if (present) return noted?.oid === present.oid ? noted : undefined;
  return noted ?? seen.get(trackingRef)?.remote;
}

/** The tracking ref, unless it is only left over from a branch that was deleted. */
export function liveTip(ws: Workspace, trackingRef: string): Ref | undefined {
  return deletedTip(ws, trackingRef) ? undefined : ws.refs.get(trackingRef);
}

/** By a note, or as git tells: the local branch has it as its upstream, and a fetch has left no ref for it. */
export function isDeleted(ws: Workspace, there: RemoteBranch, localName: string): boolean {
  const { trackingRef } = there;
  if (deletedTip(ws, trackingRef)) return true;
  return !ws.refs.get(trackingRef) && trackedRef(ws, localName) === trackingRef && isTrackedByGit(ws, there);
}
