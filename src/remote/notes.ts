/** Notes which branches a remote has and which it has lost, so that this outlasts a plain `git fetch --prune`. */
import type { Oid } from '../model/objects.ts';
import { deletedTip, forgetNotes, isDeleted } from '../stack/remote-notes.ts';
import { shortRefName } from '../model/refs.ts';
import { trackedRef, type RemoteBranch } from '../stack/tracking.ts';
import { readBranchList, writeBranchList, type NotedBranch } from '../storage/remote-branches.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A remote branch that stands for a local one. */
export interface WatchedBranch extends RemoteBranch {
  /** The local branch's full name. */
  local: string;
  /** Its tip as last known. All zeros where it is only known to have existed, and undefined where not even that. */
  lastTip: Oid | undefined;
  wasDeleted: boolean;
}

/** To be called before a fetch, which may prune the evidence. `hasExisted` says so where no ref or setting does. */
export function watchedBranch(ws: Workspace, local: string, place: RemoteBranch, hasExisted = false): WatchedBranch {
  const name = shortRefName(local);
  const known = ws.refs.get(place.trackingRef) ?? deletedTip(ws, place.trackingRef);
  const unknownTip = '0'.repeat(ws.repo.hash === 'sha1' ? 40 : 64);
  const isUpstream = trackedRef(ws, name) === place.trackingRef;
  const lastTip = known?.oid ?? (hasExisted || isUpstream ? unknownTip : undefined);
  return { ...place, local, lastTip, wasDeleted: isDeleted(ws, place, name) };
}

/** `isThere` says whether the remote has the branch now. The tracking refs must be up to date. */
export async function noteBranches(
  ws: Workspace,
  branches: readonly WatchedBranch[],
  isThere: (branch: WatchedBranch) => boolean,
): Promise<void> {
  await ws.refresh();
  const seen = new Map(readBranchList(ws.repo, 'seen'));
  const deleted = new Map(readBranchList(ws.repo, 'deleted'));
  for (const branch of branches) {
    const { local, trackingRef: name, lastTip } = branch;
    const list = isThere(branch) ? seen : deleted;
    const oid = list === seen ? ws.refs.get(name)?.oid : lastTip;
    seen.delete(name);
    deleted.delete(name);
    if (oid) list.set(name, { local, remote: { name, oid } });
  }
  const stillMatters = ([name, { local }]: [string, NotedBranch]): boolean =>
    ws.refs.get(local) !== undefined || ws.refs.get(name) !== undefined;
  writeBranchList(ws.repo, 'seen', new Map([...seen].filter(stillMatters)));
  writeBranchList(ws.repo, 'deleted', new Map([...deleted].filter(stillMatters)));
  forgetNotes(ws);
}
