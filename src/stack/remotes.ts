/** How local branches relate to remote ones, by the user's settings. */
import { BRANCH_PREFIX, REMOTE_PREFIX, type Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';

const CONVENTIONAL = ['upstream', 'origin'];

export function configuredRemotes(ws: Workspace): string[] {
  return ws.repo.config.subsections('remote', 'url');
}

/** `upstream` and `origin` come first, and count even where only their refs exist. */
export function remoteNames(ws: Workspace): string[] {
  return [...new Set([...CONVENTIONAL, ...configuredRemotes(ws)])];
}

/** Where a fetch keeps this remote's ref. */
export function trackingRef(ws: Workspace, remote: string, remoteRef: string): string | undefined {
  for (const refspec of ws.repo.config.all(`remote.${remote}.fetch`)) {
    const [source = '', destination] = refspec.replace(/^\+/, '').split(':');
    if (!destination) continue;
    if (source === remoteRef) return destination;
    const [before = '', after] = source.split('*');
    if (after === undefined || !remoteRef.startsWith(before) || !remoteRef.endsWith(after)) continue;
    return destination.replace('*', () => remoteRef.slice(before.length, remoteRef.length - after.length));
  }
  return undefined;
}

/** The ref that `<branch>@{upstream}` stands for. */
export function trackedRef(ws: Workspace, branch: string): string | undefined {
  const remote = ws.repo.config.get(`branch.${branch}.remote`);
  const merge = ws.repo.config.get(`branch.${branch}.merge`);
  if (!remote || !merge) return undefined;
  return remote === '.' ? merge : trackingRef(ws, remote, merge);
}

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

export function pushTarget(ws: Workspace, branch: string): PushTarget | undefined {
  const remote = pushRemote(ws, branch);
  return remote === undefined ? undefined : { remote, remoteRef: BRANCH_PREFIX + branch };
}

/** The branch of the same name on its push remote, as last fetched. A branch may track something else, such as the trunk. */
export function counterpart(ws: Workspace, branch: string): Ref | undefined {
  const remote = pushRemote(ws, branch);
  if (!remote) return undefined;
  return ws.refs.get(trackingRef(ws, remote, BRANCH_PREFIX + branch) ?? `${REMOTE_PREFIX}${remote}/${branch}`);
}
