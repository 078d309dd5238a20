/** A scratch worktree that lasts only as long as one check. The caller holds the lock. */
import type { Worktree } from '../git/repository.ts';
import type { Effect, Transaction } from '../model/effects.ts';
import type { Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { newScratchId, removeScratch, scratchWorktree } from '../worktree/scratch.ts';
import { Effects } from './apply-effect.ts';
import { Journal } from './journal.ts';

/** It is in the journal as a transaction that never commits, so after a crash the next command removes it. */
export async function withTemporaryScratch(
  ws: Workspace,
  { title, head, staged }: { title: string; head: Oid; staged: Oid },
  check: (place: Worktree) => Promise<void>,
): Promise<void> {
  const { repo, store } = ws;
  const id = newScratchId();
  const first: Effect[] = [
    { kind: 'scratch', worktree: id, owner: repo.here.id, before: null, after: head },
    { kind: 'switch', worktree: id, before: await store.treeOf(head), after: staged },
  ];
  const transaction: Transaction = { title, first, refs: [], last: [] };
  const journal = new Journal(repo);
  const effects = new Effects(ws, journal, transaction);
  journal.begin(transaction);
  try {
    for (const effect of first) await effects.applyFirst(effect);
    await check(scratchWorktree(repo, id));
  } finally {
    removeScratch(repo, id);
    journal.end();
  }
}
