/** The cached pull requests, as the branches' own. Nothing here asks a forge. */
import { listCommits } from '../../git/history.ts';
import { isOpen, type KnownRequest, type PullRequest, type StatedMerge } from '../../model/pull-request.ts';
import type { Ref } from '../../model/refs.ts';
import type { Survey } from '../../stack/survey.ts';
import { cachedRequests } from '../../storage/pull-request-cache.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** A request that has ended may have come from an earlier branch of the same name. */
export async function isRequestOf(ws: Workspace, survey: Survey, ref: Ref, request: PullRequest): Promise<boolean> {
  if (isOpen(request)) return true;
  const log = survey.logs.of(ref);
  const ownTips = [...new Set(log.tips.map(({ oid }) => oid))].filter((oid) => log.ownership(oid) !== 'borrowed');
  if (ownTips.includes(request.head)) return true;
  const missing = await ws.store.missing([request.head, ...ownTips]);
  if (missing.includes(request.head)) return false;
  const tips = ownTips.filter((oid) => !missing.includes(oid));
  const notHeld = new Set(await listCommits(ws.git, { tips, excluded: [request.head] }));
  return tips.some((oid) => !notHeld.has(oid));
}

/** By the local branch's full name: its open request, or else the last one that ended. */
export async function requestsOfBranches(ws: Workspace, survey: Survey): Promise<Map<string, KnownRequest>> {
  const found = new Map<string, KnownRequest>();
  const openFirst = cachedRequests(ws.repo).sort((a, b) => Number(isOpen(b)) - Number(isOpen(a)));
  for (const request of openFirst) {
    const ref = ws.refs.get(request.local);
    if (ref && !found.has(ref.name) && (await isRequestOf(ws, survey, ref, request))) found.set(ref.name, request);
  }
  return found;
}

/** By the local branch's full name. The plan checks each against the commits. */
export function mergesOnForge({ repo }: Workspace): Map<string, StatedMerge> {
  const oldestFirst = cachedRequests(repo).reverse();
  return new Map(
    oldestFirst
      .filter(({ state }) => state === 'merged')
      .map(({ local, head, mergeCommit, number }) => [local, { head, mergeCommit, request: number }]),
  );
}
