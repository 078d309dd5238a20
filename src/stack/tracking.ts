/** Where the branches of a remote are kept here, whether or not its refspecs provide for them. */
import { createHash } from 'node:crypto';
import { BRANCH_PREFIX, REMOTE_PREFIX, shortRefName } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';

const CONVENTIONAL = ['upstream', 'origin'];
/** What stands for a URL among the tracking refs. */
export const URL_STAND_IN = /^url-[0-9a-f]{8}(?=\/)/;

/** A branch on a remote, which need not exist. */
export interface RemoteBranch {
  /** A remote's name, or a URL. */
  remote: string;
  remoteRef: string;
  trackingRef: string;
}

interface Refspec {
  source: string;
  destination: string | undefined;
  isNegative: boolean;
}

export function configuredRemotes(ws: Workspace): string[] {
  return ws.repo.config.subsections('remote', 'url');
}

/** `upstream` and `origin` come first, and count even where only their refs exist. */
export function remoteNames(ws: Workspace): string[] {
  return [...new Set([...CONVENTIONAL, ...configuredRemotes(ws)])];
}

function refspecsOf(ws: Workspace, remote: string): Refspec[] {
  const inFull = (name: string): string => (name.startsWith('refs/') ? name : BRANCH_PREFIX + name);
  return ws.repo.config.all(`remote.${remote}.fetch`).map((refspec) => {
    const [source = '', destination] = refspec.replace(/^[+^]/, '').split(':');
    return {
      source: source === 'HEAD' ? source : inFull(source),
      destination: destination ? inFull(destination.replace(/^(?=remotes\/|tags\/)/, 'refs/')) : undefined,
      isNegative: refspec.startsWith('^'),
    };
  });
}

/** What the pattern's `*` stands for in the name. Undefined if they do not match. */
function starIn(pattern: string, name: string): string | undefined {
  const [before = '', after] = pattern.split('*');
  if (after === undefined) return pattern === name ? '' : undefined;
  const fits = name.length >= before.length + after.length && name.startsWith(before) && name.endsWith(after);
  return fits ? name.slice(before.length, name.length - after.length) : undefined;
}

function leadsToBranches({ destination }: Refspec): boolean {
  if (destination === undefined) return false;
  const [before = '', after] = destination.split('*');
  return before.startsWith(BRANCH_PREFIX) || (after !== undefined && BRANCH_PREFIX.startsWith(before));
}

/** As in a mirror, where a plain fetch overwrites the local branches. */
export function fetchesIntoBranches(ws: Workspace, remote: string): boolean {
  return refspecsOf(ws, remote).some(leadsToBranches);
}

/** The branches without which a plain fetch fails. */
export function branchesNamedInRefspecs(ws: Workspace, remote: string): string[] {
  const sources = refspecsOf(ws, remote).flatMap(({ source, isNegative }) => (isNegative ? [] : source));
  return sources.filter((source) => source.startsWith(BRANCH_PREFIX) && !source.includes('*'));
}

export function isExcludedByRefspec(ws: Workspace, { remote, remoteRef }: RemoteBranch): boolean {
  return refspecsOf(ws, remote).some(({ source, isNegative }) => isNegative && starIn(source, remoteRef) !== undefined);
}

function destinationOf(ws: Workspace, remote: string, remoteRef: string): string | undefined {
  for (const refspec of refspecsOf(ws, remote)) {
    const star = starIn(refspec.source, remoteRef);
    if (star !== undefined && refspec.destination && !leadsToBranches(refspec))
      return refspec.destination.replace('*', () => star);
  }
  return undefined;
}

/** Whether a plain fetch may be run: it has something to fetch, and overwrites no local branch. */
export function hasUsableRefspecs(ws: Workspace, remote: string): boolean {
  return refspecsOf(ws, remote).some(({ destination }) => destination) && !fetchesIntoBranches(ws, remote);
}

/** Whether a plain fetch and a plain push keep its tracking ref up to date. */
export function isTrackedByGit(ws: Workspace, branch: RemoteBranch): boolean {
  const { remote, remoteRef } = branch;
  const isMapped = destinationOf(ws, remote, remoteRef) !== undefined;
  return isMapped && !isExcludedByRefspec(ws, branch) && !fetchesIntoBranches(ws, remote);
}

/** Where an ordinary clone keeps the remote's branches. */
export function trackingPrefix(ws: Workspace, remote: string): string {
  const isNamed = CONVENTIONAL.includes(remote) || ws.repo.config.get(`remote.${remote}.url`) !== undefined;
  const name = isNamed ? remote : `url-${createHash('sha256').update(remote).digest('hex').slice(0, 8)}`;
  return `${REMOTE_PREFIX}${name}/`;
}

export function remoteBranch(ws: Workspace, remote: string, remoteRef: string): RemoteBranch {
  const trackingRef = destinationOf(ws, remote, remoteRef) ?? trackingPrefix(ws, remote) + shortRefName(remoteRef);
  return { remote, remoteRef, trackingRef };
}

/** The branch's upstream, if that is on a remote. */
export function upstreamOf(ws: Workspace, branch: string): RemoteBranch | undefined {
  const remote = ws.repo.config.get(`branch.${branch}.remote`);
  const merge = ws.repo.config.get(`branch.${branch}.merge`);
  if (!remote || !merge || remote === '.') return undefined;
  return remoteBranch(ws, remote, merge.startsWith('refs/') ? merge : BRANCH_PREFIX + merge);
}

/** The ref that `<branch>@{upstream}` stands for, or would in an ordinary clone. */
export function trackedRef(ws: Workspace, branch: string): string | undefined {
  const { config } = ws.repo;
  if (config.get(`branch.${branch}.remote`) === '.') return config.get(`branch.${branch}.merge`);
  const upstream = upstreamOf(ws, branch);
  if (!upstream) return undefined;
  // In a mirror, git makes a new branch track the remote's namesake of the local branch that it was started from.
  const { remote, remoteRef, trackingRef } = upstream;
  const isLocal = remoteRef !== BRANCH_PREFIX + branch && ws.refs.get(remoteRef) && fetchesIntoBranches(ws, remote);
  return isLocal ? remoteRef : trackingRef;
}
