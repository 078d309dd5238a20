/** Follows the remote's default branch where the trunk was renamed, or where the clone came without it. */
import { isAncestor, shallowBoundary } from '../git/history.ts';
import { setRemoteHead } from '../git/refs.ts';
import { remoteDefaultBranch } from '../git/transfer.ts';
import type { Watch } from '../model/progress.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import { lostPlaceOf } from '../stack/gone.ts';
import { Protection, type ProtectedBranch } from '../stack/protected.ts';
import { remoteBranch, remoteNames, trackingPrefix } from '../stack/tracking.ts';
import { shellLine } from '../text/shell.ts';
import { withoutCredentials } from '../text/urls.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { RemoteReader } from './remote-reader.ts';

async function fetchDefaultBranch(ws: Workspace, reader: RemoteReader, watch: Watch): Promise<Ref | undefined> {
  const remoteRef = await remoteDefaultBranch(ws.git, reader.remote, watch);
  if (remoteRef === undefined) return undefined;
  const branch = remoteBranch(ws, reader.remote, remoteRef);
  await reader.fetchChanged([branch]);
  await ws.refresh();
  return ws.refs.get(branch.trackingRef);
}

async function makeDefault(ws: Workspace, remote: string, branch: Ref): Promise<void> {
  await setRemoteHead(ws.git, `${trackingPrefix(ws, remote)}HEAD`, branch.name);
  await ws.refresh();
}

/** It counts as renamed only if the new default branch has all that the trunk had. */
async function followRename(ws: Workspace, trunk: ProtectedBranch, reader: RemoteReader, watch: Watch): Promise<void> {
  const successor = await fetchDefaultBranch(ws, reader, watch);
  if (!successor) return;
  const name = shortRefName(successor.name);
  const lastTip = trunk.remotes[0] ?? trunk.local;
  const isRenamed = lastTip !== undefined && (await isAncestor(ws.git, lastTip.oid, successor.oid));
  const fact = `the default branch of ${withoutCredentials(reader.remote)} is now ${name}`;
  if (isRenamed && !ws.repo.config.get('replant.trunk') && remoteNames(ws).includes(reader.remote)) {
    await makeDefault(ws, reader.remote, successor);
    ws.notices.push(`${fact}, which takes the place of ${trunk.name} as the trunk`);
  } else {
    ws.notices.push(`${fact}. To make it the trunk: ${shellLine(['git', 'config', 'replant.trunk', name])}`);
  }
}

function needsDefaultBranch(ws: Workspace, remote: string): boolean {
  const { config } = ws.repo;
  if (config.get('replant.trunk') || ws.refs.get(`${trackingPrefix(ws, remote)}HEAD`)) return false;
  const { trunk, lines } = new Protection(ws);
  // A bare clone does not record it, so its trunk is only a guess.
  if (trunk) return config.flag('core.bare') === true;
  // The stacks have another base, and the trunk could bring its whole history into a shallow clone.
  return lines.length === 0 || shallowBoundary(ws.repo).size === 0;
}

/** `before` is from before the fetch. */
export async function followDefaultBranch(
  ws: Workspace,
  before: Protection,
  readers: readonly RemoteReader[],
  watch: Watch,
): Promise<void> {
  const readerOf = (remote: string): RemoteReader | undefined => readers.find((each) => each.remote === remote);
  const lost = before.trunk && lostPlaceOf(ws, before.trunk.name);
  const losing = lost && readerOf(lost.remote);
  if (before.trunk && losing) return followRename(ws, before.trunk, losing, watch);

  const [leading] = remoteNames(ws).flatMap((remote) => readerOf(remote) ?? []);
  if (!leading || !needsDefaultBranch(ws, leading.remote)) return;
  const branch = await fetchDefaultBranch(ws, leading, watch);
  if (branch) await makeDefault(ws, leading.remote, branch);
}
