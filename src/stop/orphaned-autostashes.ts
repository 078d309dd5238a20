/** Autostashes that no stop will bring back, as after `git worktree remove --force`. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Worktree } from '../git/repository.ts';
import { listWorktrees } from '../git/worktrees.ts';
import type { Watch } from '../model/progress.ts';
import type { Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { keepInStashList } from '../worktree/autostash.ts';
import { joinBatches } from '../worktree/effect-batch.ts';
import { execute } from '../transaction/executor.ts';
import { reflogMessage } from '../transaction/reflog-messages.ts';
import { AUTOSTASH_PREFIX, autostashRef, hasStop, readStopIfSound } from '../storage/stop-file.ts';

function waitsFor(worktree: Worktree, { name, oid }: Ref): boolean {
  if (autostashRef(worktree) !== name || !hasStop(worktree)) return false;
  // A locked worktree is expected back, as one on a disk that is not mounted.
  if (worktree.absence && !existsSync(join(worktree.gitDir, 'locked'))) return false;
  const stop = readStopIfSound(worktree);
  return !stop || stop.autostash === oid;
}

export async function orphanedAutostashes({ repo, refs }: Workspace): Promise<Ref[]> {
  const held = refs.under(AUTOSTASH_PREFIX);
  const worktrees = held.length ? await listWorktrees(repo) : [];
  return held.filter((ref) => !worktrees.some((worktree) => waitsFor(worktree, ref)));
}

/** The caller holds the lock. Gives the warnings. */
export async function moveToStashList(ws: Workspace, orphans: readonly Ref[], watch: Watch): Promise<string[]> {
  let batch = joinBatches();
  for (const { name, oid } of orphans)
    batch = joinBatches(batch, await keepInStashList(ws, ws.repo.here, oid, `no replay waits for ${name} any more`));
  const refs = orphans.map(({ name, oid }) => ({ ref: name, old: oid, new: null }));
  await execute(ws, { title: reflogMessage('doctor --fix'), ...batch, refs }, watch);
  return batch.warnings;
}
