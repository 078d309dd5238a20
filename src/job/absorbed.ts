/** A plan can turn staged changes into history. They may leave the worktree only once its own branch holds them. */
import { writeTree } from '../git/index-file.ts';
import { headOf } from '../git/worktrees.ts';
import type { Oid } from '../model/objects.ts';
import { stepsBeneath } from '../model/plan.ts';
import type { RefUpdate } from '../model/refs.ts';
import { updateUnder, type Publication } from '../oplog/publish.ts';
import type { Job } from '../storage/job.ts';
import type { NewOperation } from '../storage/operation-log.ts';
import type { ReturnPoint } from '../stop/leave-stop.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { planWorktreeUpdate } from '../worktree/follow.ts';

export const NOT_ABSORBED = 'the checked-out branch did not get all of the staged changes, so they stay uncommitted';

/**
 * The plan's tree of staged changes, unless some were skipped at a stop or the user's branch was held back.
 * `away` is a stop that was staged in the user's own worktree, and knows which branch they were on.
 */
export async function absorbedTree(
  { repo }: Workspace,
  { plan, results }: Job,
  updates: readonly RefUpdate[],
  away: ReturnPoint | undefined,
): Promise<Oid | undefined> {
  if (!plan.absorbs) return undefined;
  const head = away?.home.head ?? (await headOf(repo, repo.here));
  const ref = 'branch' in head ? head.branch : 'HEAD';
  const move = plan.moves.find((each) => each.ref === ref);
  if (!move || !updates.some((update) => update.ref === ref)) return undefined;
  const inBranch = new Set(stepsBeneath(plan.steps, [move.to]));
  const uncommitted = plan.steps.filter((step) => step.isUncommitted);
  const areAllIn = uncommitted.every((step) => inBranch.has(step) && results.get(step.id)?.result !== 'dropped');
  return areAllIn ? plan.absorbs : undefined;
}

/** Staged changes that became history do not count as being in the way, and undo stages them again. */
export async function publicationAbsorbing(
  ws: Workspace,
  absorbed: Oid | undefined,
  entry: NewOperation,
  { autostash, dryRun }: Pick<Publication, 'autostash' | 'dryRun'>,
): Promise<Partial<Publication>> {
  const { here } = ws.repo;
  if (!absorbed || (await writeTree(here.git)) !== absorbed) return {};
  const head = (await updateUnder(ws, here, entry))?.new ?? ws.refs.headOid ?? null;
  const trees = { before: absorbed, after: await ws.store.treeOf(head) };
  return {
    own: await planWorktreeUpdate(ws, here, trees, { autostash, absorbed, dryRun }),
    entry: { ...entry, local: { first: [], trees, last: [] } },
  };
}
