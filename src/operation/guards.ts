/** What has to be finished before branches may move. */
import { activityIn } from '../git/activity.ts';
import type { Repository, Worktree } from '../git/repository.ts';
import { headOf, listWorktrees } from '../git/worktrees.ts';
import { ReplantError } from '../model/errors.ts';
import { shortRefName } from '../model/refs.ts';
import { inWorktree } from '../worktree/obstacles.ts';
import { hasStop, readStop, readStopIfSound } from './stop-file.ts';

const WAYS_ON = '"git replant --continue", "--skip" or "--abort"';

/** A bisect is no obstacle: it only minds its own branch. */
export async function refuseUnfinished(repo: Repository): Promise<void> {
  const stop = readStop(repo.here);
  if (stop) {
    throw new ReplantError(
      `a replay is in progress here (${stop.title}), and waits at a stop`,
      `End it first with ${WAYS_ON}.`,
    );
  }
  const activity = await activityIn(repo, repo.here);
  if (activity && activity.name !== 'bisect')
    throw new ReplantError(`a ${activity.name} is in progress`, activity.hint);
}

export interface Claim {
  ref: string;
  refusal: ReplantError;
}

/** The branches that something unfinished in this worktree will write to or return to. */
async function claimsOf(repo: Repository, worktree: Worktree): Promise<Claim[]> {
  const [head, activity] = [await headOf(repo, worktree), await activityIn(repo, worktree)];
  const claim = (refs: string[], what: string, hint: string): Claim[] =>
    refs.map((ref) => ({
      ref,
      refusal: new ReplantError(`${shortRefName(ref)} is part of ${what}${inWorktree(repo, worktree)}`, hint),
    }));
  const stop = worktree.id !== repo.here.id && hasStop(worktree) ? readStopIfSound(worktree) : undefined;
  const checkedOut = 'branch' in head ? [head.branch] : [];
  return [
    ...claim(stop?.plan.moves.map(({ ref }) => ref) ?? [], 'a stopped replay', `End it there with ${WAYS_ON}.`),
    ...(activity ? claim([...activity.branches, ...checkedOut], `a ${activity.name} in progress`, activity.hint) : []),
  ];
}

export async function claimedBranches(repo: Repository): Promise<Claim[]> {
  const claims = await Promise.all((await listWorktrees(repo)).map((worktree) => claimsOf(repo, worktree)));
  return claims.flat().filter(({ ref }) => ref !== 'HEAD');
}

export async function refuseClaimed(repo: Repository, refs: readonly string[]): Promise<void> {
  const claim = (await claimedBranches(repo)).find(({ ref }) => refs.includes(ref));
  if (claim) throw claim.refusal;
}
