/** Brings the tracking refs of one remote up to date, with as few connections as it can: each may ask for a password. */
import { deleteTrackingRef } from '../git/refs.ts';
import { fetchInto, fetchRemote, lastFetchedBranches, listRemoteBranches } from '../git/transfer.ts';
import { ReplantError } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import type { Watch } from '../model/progress.ts';
import { branchesNamedInRefspecs, hasUsableRefspecs, isTrackedByGit, type RemoteBranch } from '../stack/tracking.ts';
import { withoutCredentials } from '../text/urls.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { noteBranches, type WatchedBranch } from './notes.ts';

export class FetchFailure extends ReplantError {}

export class RemoteReader {
  private tips: Map<string, Oid> | undefined;

  constructor(
    private readonly ws: Workspace,
    readonly remote: string,
    private readonly watch: Watch,
    /** What to do if the remote cannot be read. */
    private readonly hint: string,
  ) {}

  /** A plain fetch where that is safe, and then whichever of these branches it leaves out. */
  async fetchAll(watched: readonly WatchedBranch[], others: readonly RemoteBranch[], prune: boolean): Promise<void> {
    const { ws, remote } = this;
    const isPlain = await this.canFetchPlainly();
    if (isPlain) this.check(await fetchRemote(ws.git, remote, prune, this.watch));
    const fetched = isPlain ? lastFetchedBranches(ws.repo) : new Set<string>();
    const isLeftOut = (branch: RemoteBranch): boolean => !isPlain || !isTrackedByGit(ws, branch);
    await this.fetchChanged([...watched, ...others].filter(isLeftOut));

    // Another program's fetch may have replaced the record of ours, so only the remote can confirm a deletion.
    const seemsDeleted = ({ remoteRef, lastTip, wasDeleted }: WatchedBranch): boolean =>
      lastTip !== undefined && !wasDeleted && !fetched.has(remoteRef);
    if (watched.some(seemsDeleted)) await this.list();
    const isThere = ({ remoteRef }: RemoteBranch): boolean => (this.tips ?? fetched).has(remoteRef);
    const stale = prune ? watched.filter((branch) => isLeftOut(branch) && !isThere(branch)) : [];
    for (const { trackingRef } of stale) if (ws.refs.get(trackingRef)) await deleteTrackingRef(ws.git, trackingRef);
    await noteBranches(ws, watched, isThere);
  }

  async fetchOnly(watched: readonly WatchedBranch[]): Promise<void> {
    await this.fetchChanged(watched);
    const tips = await this.list();
    await noteBranches(this.ws, watched, ({ remoteRef }) => tips.has(remoteRef));
  }

  /** Those that the remote lacks are passed over, since naming one would fail the whole fetch. */
  async fetchChanged(branches: readonly RemoteBranch[]): Promise<void> {
    if (branches.length === 0) return;
    const { ws } = this;
    const tips = await this.list();
    const distinct = new Map(branches.map((branch) => [branch.trackingRef, branch]));
    const changed = [...distinct.values()].filter(
      ({ remoteRef, trackingRef }) => tips.has(remoteRef) && tips.get(remoteRef) !== ws.refs.get(trackingRef)?.oid,
    );
    this.check(await fetchInto(ws.git, this.remote, changed, this.watch));
  }

  private async canFetchPlainly(): Promise<boolean> {
    if (!hasUsableRefspecs(this.ws, this.remote)) return false;
    const needed = branchesNamedInRefspecs(this.ws, this.remote);
    if (needed.length === 0) return true;
    const tips = await this.list();
    return needed.every((ref) => tips.has(ref));
  }

  private async list(): Promise<Map<string, Oid>> {
    if (this.tips) return this.tips;
    const { tips, complaint } = await listRemoteBranches(this.ws.git, this.remote, this.watch);
    this.check(complaint);
    this.tips = tips;
    return tips;
  }

  private check(complaint: string | undefined): void {
    if (complaint === undefined) return;
    throw new FetchFailure(`could not fetch from ${withoutCredentials(this.remote)}: ${complaint}`, this.hint);
  }
}
