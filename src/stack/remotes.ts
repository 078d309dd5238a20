/** Where local branches are pushed, by the user's settings. */
import type { Config } from '../git/config.ts';
import { effectiveUrl } from '../git/remote-address.ts';
import { cached } from '../model/lists.ts';
import { BRANCH_PREFIX, isBranch, type Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { protectionOf } from './protected.ts';
import { liveTip } from './remote-notes.ts';
import { configuredRemotes, remoteBranch, upstreamOf, type RemoteBranch } from './tracking.ts';

export { configuredRemotes, remoteNames, trackedRef } from './tracking.ts';

/** The remote that `git push` would choose for the branch. */
export function pushRemote(ws: Workspace, branch: string): string | undefined {
  const { config } = ws.repo;
  const remotes = configuredRemotes(ws);
  const keys = [`branch.${branch}.pushRemote`, 'remote.pushDefault', `branch.${branch}.remote`];
  const chosen = keys.map((key) => config.get(key)).find((remote) => remote && remote !== '.');
  if (chosen !== undefined) return chosen;
  if (remotes.includes('origin')) return 'origin';
  return remotes.length === 1 ? remotes[0] : undefined;
}

export interface PushTarget {
  /** A remote's name, or a URL. */
  remote: string;
  /** The full name that the branch has there. */
  remoteRef: string;
}

export function pushesToUpstream(ws: Workspace): boolean {
  return ['upstream', 'tracking'].includes(ws.repo.config.get('push.default') ?? '');
}

/** Its own name, unless `push.default` says its upstream, and that is an unprotected branch of the push remote. */
export function pushTarget(ws: Workspace, branch: string): PushTarget | undefined {
  const remote = pushRemote(ws, branch);
  if (remote === undefined) return undefined;
  const upstream = pushesToUpstream(ws) ? upstreamOf(ws, branch) : undefined;
  const goesUpstream =
    upstream?.remote === remote && isBranch(upstream.remoteRef) && !protectionOf(ws).covers(upstream.remoteRef);
  return { remote, remoteRef: goesUpstream ? upstream.remoteRef : BRANCH_PREFIX + branch };
}

/** The host and the path, which the https and the ssh address of one repository share. */
function repositoryAt(url: string): string {
  const address = url.replace(/^[\w+]+:\/\/(?:[^/]*@)?([^/:]*)(?::\d+)?|^(?:[^/]*@)?([^/:]+):\/?/, '$1$2/');
  return address.replace(/\/+/g, '/').replace(/\/?(?:\.git)?\/?$/, '');
}

/** What to fetch from in order to see what was pushed: the remote, or its push address if that is another repository. */
function findReceiver(config: Config, remote: string): string {
  const pushUrls = config.all(`remote.${remote}.pushurl`).filter(Boolean);
  if (pushUrls.length === 0) {
    const pushUrl = effectiveUrl(config, remote, 'push');
    return repositoryAt(pushUrl) === repositoryAt(effectiveUrl(config, remote, 'fetch')) ? remote : pushUrl;
  }
  const [url = ''] = config.all(`remote.${remote}.url`);
  return pushUrls.some((each) => repositoryAt(each) === repositoryAt(url)) ? remote : (pushUrls[0] ?? remote);
}

/** Every branch asks, and nearly all about the same remote. */
const receivers = new WeakMap<Config, Map<string, string>>();

function receiverOf({ repo: { config } }: Workspace, remote: string): string {
  const known = cached(receivers, config, () => new Map<string, string>());
  const receiver = known.get(remote) ?? findReceiver(config, remote);
  known.set(remote, receiver);
  return receiver;
}

/** Where the branch's counterpart is or would be. */
export function counterpartPlace(ws: Workspace, branch: string): RemoteBranch | undefined {
  const target = pushTarget(ws, branch);
  return target && remoteBranch(ws, receiverOf(ws, target.remote), target.remoteRef);
}

/** The branch that it is pushed to, as last fetched or pushed. A branch may track something else, such as the trunk. */
export function counterpart(ws: Workspace, branch: string): Ref | undefined {
  const place = counterpartPlace(ws, branch);
  return place && liveTip(ws, place.trackingRef);
}
