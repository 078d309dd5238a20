/** Pushes branches with a lease, so that no commit is overwritten that the user's branch has never had. */
import { isAncestor } from '../git/history.ts';
import { pushWithLeases, type PushFailure } from '../git/transfer.ts';
import { ReplantError } from '../model/errors.ts';
import { describeCommit, type Oid } from '../model/objects.ts';
import type { Watch } from '../model/progress.ts';
import { shortRefName } from '../model/refs.ts';
import type { StackBranch } from '../stack/branch-graph.ts';
import { unseenCommits } from '../stack/intake.ts';
import { counterpart, pushRemote } from '../stack/remotes.ts';
import type { Survey } from '../stack/survey.ts';
import { toBytes } from '../text/bytes.ts';
import { count, listed, printable } from '../text/display.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface Push {
  remote: string;
  ref: string;
  /** What the remote must still have; null for a new branch. */
  old: Oid | null;
  new: Oid;
}

/** The branches are named, because sync otherwise leaves one that only other people wrote. */
function syncHint(names: readonly string[]): string {
  return `Nothing was pushed. "${shellLine(['git', 'replant', 'sync', ...names])}" takes the new commits in; then push again.`;
}

/** Undefined where the remote has all of the branch already. */
export async function leasedPush(ws: Workspace, survey: Survey, branch: StackBranch): Promise<Push | undefined> {
  const { ref } = branch;
  const name = shortRefName(ref.name);
  const remote = pushRemote(ws, name);
  if (!remote)
    throw new ReplantError(
      `there is no remote to push ${name} to`,
      'Add one with "git remote add origin <url>", or set remote.pushDefault.',
    );
  const remoteBranch = counterpart(ws, name);
  if (remoteBranch?.oid === ref.oid) return undefined;
  // A fetch in the background moves the tracking ref too, so that alone proves nothing.
  const unseen = remoteBranch ? await unseenCommits(ws, branch, remoteBranch.oid, survey.logs.knownCommits(ref)) : [];
  const [newest] = unseen;
  if (!remoteBranch || !newest) return { remote, ref: ref.name, old: remoteBranch?.oid ?? null, new: ref.oid };
  if (await isAncestor(ws.git, ref.oid, remoteBranch.oid)) return undefined;
  throw new ReplantError(
    `${shortRefName(remoteBranch.name)} has ${count(unseen.length, 'commit')} that ${name} has never had, up to ${describeCommit(await ws.store.summary(newest))}`,
    syncHint([name]),
  );
}

function rejection(remote: string, { refused, gitErrorText }: PushFailure): ReplantError {
  const stale = refused.filter(({ isStale }) => isStale).map(({ ref }) => shortRefName(ref));
  if (stale.length) {
    return new ReplantError(
      `${listed(stale)} changed on ${remote} since your last fetch`,
      `${syncHint(stale)} If it was deleted there, run "git fetch --prune" first.`,
    );
  }
  const reasons = refused.map(({ ref, why }) => `${shortRefName(ref)} ${why}`);
  return new ReplantError(
    `the push to ${remote} failed: ${[...reasons, gitErrorText].join('; ')}`,
    'Nothing was pushed there. Fix the cause, then push again.',
  );
}

/** All of one remote's branches change, or none. */
export async function pushBranches(
  ws: Workspace,
  remote: string,
  pushes: readonly Push[],
  verify: boolean,
  watch: Watch,
): Promise<void> {
  const { failure, notices } = await pushWithLeases(ws.git, remote, pushes, verify, watch);
  if (failure) throw rejection(remote, failure);
  // A forge prints the address of the pull request here.
  if (notices.length) watch.onOutput?.(toBytes(`${notices.map(printable).join('\n')}\n`));
}
