/** Keeps track of the worktrees that a command checks out, so that post-checkout runs once for all its transactions. */
import { forHooksOf, hasHook, runHook } from '../git/hooks.ts';
import type { Repository } from '../git/repository.ts';
import { findWorktree } from '../git/worktrees.ts';
import { readRef } from '../git/refs.ts';
import type { Effect } from '../model/effects.ts';
import type { Watch } from '../model/progress.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { inWorktree } from '../worktree/obstacles.ts';
import { ownerOf } from '../worktree/scratch.ts';

const HOOK = 'post-checkout';

/** Its files go to another tree, or its HEAD goes to or from a branch. */
function worktreeCheckedOutBy(effect: Effect): string[] {
  if (effect.kind === 'switch' && effect.before !== effect.after) return [effect.worktree];
  if (effect.kind === 'head' && ('branch' in effect.before || 'branch' in effect.after)) return [effect.worktree];
  return [];
}

/** Undefined for a scratch worktree, and for one that has no files. */
async function usersWorktree(repo: Repository, id: string): Promise<Repository | undefined> {
  const worktree = await findWorktree(repo, id);
  return worktree?.root !== undefined && ownerOf(worktree) === undefined ? forHooksOf(repo, worktree) : undefined;
}

/** Call it before the effects are applied. */
export async function noteCheckouts(
  { repo, headsBeforeCheckout }: Workspace,
  effects: readonly Effect[],
): Promise<void> {
  for (const id of new Set(effects.flatMap(worktreeCheckedOutBy))) {
    const there = headsBeforeCheckout.has(id) ? undefined : await usersWorktree(repo, id);
    // Where the hooks are tracked files, the checkout itself may bring this one.
    if (there && (hasHook(there, HOOK) || there.config.get('core.hooksPath') !== undefined))
      headsBeforeCheckout.set(id, await readRef(there.git, 'HEAD'));
  }
}

/** The checkouts have happened by now, so a hook that fails is only a warning. */
export async function announceCheckouts({ repo, headsBeforeCheckout }: Workspace, watch: Watch): Promise<string[]> {
  const noted = [...headsBeforeCheckout];
  headsBeforeCheckout.clear();
  const warnings: string[] = [];
  for (const [id, before] of noted) {
    const there = await usersWorktree(repo, id);
    const after = there && hasHook(there, HOOK) ? await readRef(there.git, 'HEAD') : undefined;
    if (!there || !after) continue;
    const { passed } = await runHook(
      there,
      { name: HOOK, args: [before ?? '0'.repeat(after.length), after, '1'] },
      watch,
    );
    if (!passed)
      warnings.push(`the ${HOOK} hook failed${inWorktree(repo, there.here)}; the checkout was made all the same`);
  }
  return warnings;
}
