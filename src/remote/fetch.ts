/** Fetches what the stacks need, whatever the refspecs say: protected branches, counterparts and remote bases. */
import type { Watch } from '../model/progress.ts';
import { BRANCH_PREFIX, isBranch, shortRefName, type Ref } from '../model/refs.ts';
import { placesOfProtected } from '../stack/gone.ts';
import { Protection } from '../stack/protected.ts';
import { counterpart, counterpartPlace, pushRemote } from '../stack/remotes.ts';
import {
  configuredRemotes,
  isExcludedByRefspec,
  isTrackedByGit,
  remoteBranch,
  trackingPrefix,
  upstreamOf,
  type RemoteBranch,
} from '../stack/tracking.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { followDefaultBranch } from './default-branch.ts';
import { watchedBranch, type WatchedBranch } from './notes.ts';
import { FetchFailure, RemoteReader } from './remote-reader.ts';

/** `upstream`, `origin`, and every named remote that a local branch follows or is pushed to. */
function remotesInUse(ws: Workspace): string[] {
  const names = ws.refs.branches.map(({ name }) => shortRefName(name));
  const used = names.flatMap((name) => [ws.repo.config.get(`branch.${name}.remote`), pushRemote(ws, name)]);
  return configuredRemotes(ws).filter((remote) => ['upstream', 'origin', ...used].includes(remote));
}

function counterparts(ws: Workspace): Map<string, Ref> {
  const found = new Map<string, Ref>();
  for (const { name } of ws.refs.branches) {
    const remote = counterpart(ws, shortRefName(name));
    if (remote) found.set(name, remote);
  }
  return found;
}

function watchedCounterparts(ws: Workspace, branches: readonly string[]): WatchedBranch[] {
  return branches.flatMap((local) => {
    const place = counterpartPlace(ws, shortRefName(local));
    return place ? watchedBranch(ws, local, place) : [];
  });
}

function watchedProtected(ws: Workspace, { lines, trunk }: Protection): WatchedBranch[] {
  // A bare clone has its trunk from origin, and keeps no record of that.
  const isCloned = (name: string, { remote }: RemoteBranch): boolean =>
    name === trunk?.name && remote === 'origin' && ws.repo.config.flag('core.bare') === true;
  return lines.flatMap(({ name, local }) =>
    placesOfProtected(ws, name)
      .filter((place) => local !== undefined || name === trunk?.name || ws.refs.get(place.trackingRef))
      .map((place) => watchedBranch(ws, BRANCH_PREFIX + name, place, isCloned(name, place))),
  );
}

/** A branch that was once fetched by hand may be a stack's base. */
function fetchedEarlier(ws: Workspace, remote: string): RemoteBranch[] {
  const prefix = trackingPrefix(ws, remote);
  return ws.refs.under(prefix).flatMap(({ name }) => {
    const branch = remoteBranch(ws, remote, BRANCH_PREFIX + name.slice(prefix.length));
    return branch.trackingRef === name && !isExcludedByRefspec(ws, branch) ? branch : [];
  });
}

/** Gives each local branch's counterpart as it was before, by the local branch's full name. */
export async function fetchRemotes(
  ws: Workspace,
  { prune = false }: { prune?: boolean },
  watch: Watch,
): Promise<Map<string, Ref>> {
  const before = counterparts(ws);
  const protection = new Protection(ws);
  const locals = ws.refs.branches.map(({ name }) => name);
  const topics = locals.filter((name) => !protection.covers(name));
  const bases = watchedProtected(ws, protection);
  const watched = [...watchedCounterparts(ws, topics), ...bases];
  const upstreams = locals.flatMap((name) => upstreamOf(ws, shortRefName(name)) ?? []);
  const tracked = upstreams.filter(({ remoteRef }) => isBranch(remoteRef));

  const named = configuredRemotes(ws);
  const followed = locals.flatMap((name) => (protection.covers(name) && upstreamOf(ws, shortRefName(name))) || []);
  const required = new Set([...remotesInUse(ws), ...followed.map(({ remote }) => remote)]);
  const urls = [...watched, ...tracked].map(({ remote }) => remote).filter((remote) => !named.includes(remote));
  const hint = 'No branch was changed. Try again, or pass --no-fetch to sync with what has been fetched already.';
  const readers = [...new Set([...required, ...urls])].map((remote) => new RemoteReader(ws, remote, watch, hint));
  for (const reader of readers) {
    const { remote } = reader;
    const isOnIt = (branch: RemoteBranch): boolean => branch.remote === remote;
    try {
      await reader.fetchAll(watched.filter(isOnIt), [...tracked.filter(isOnIt), ...fetchedEarlier(ws, remote)], prune);
    } catch (error) {
      // An address that is only pushed to may not allow a fetch, or may be a dummy that is there to stop pushes.
      if (required.has(remote) || !(error instanceof FetchFailure)) throw error;
      ws.notices.push(`${error.message}. Its new commits, if any, were not taken in`);
    }
  }
  await ws.refresh();
  await followDefaultBranch(ws, protection, readers, watch);
  return before;
}

/**
 * Plain git leaves no trace of a push that its refspecs do not cover, so only the remote can say where such a counterpart
 * is. Says whether any of these branches, given by their full names, turned out to be elsewhere.
 */
export async function fetchUntrackedCounterparts(
  ws: Workspace,
  branches: readonly string[],
  watch: Watch,
): Promise<boolean> {
  const untracked = (): WatchedBranch[] =>
    watchedCounterparts(ws, branches).filter((each) => !isTrackedByGit(ws, each));
  const before = untracked();
  for (const remote of new Set(before.map((branch) => branch.remote))) {
    const reader = new RemoteReader(ws, remote, watch, 'Nothing was pushed. Fix the cause, then push again.');
    await reader.fetchOnly(before.filter((branch) => branch.remote === remote));
  }
  return untracked().some(
    ({ lastTip, wasDeleted }, n) => lastTip !== before[n]?.lastTip || wasDeleted !== before[n]?.wasDeleted,
  );
}
