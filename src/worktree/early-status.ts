/**
 * `git status` can run beside the planning and the replay. Its answer is used only where it found nothing and the index is still the same.
 * A file that is edited in between is safe, as it is after any status: git refuses to switch over it.
 */
import { statSync } from 'node:fs';
import { indexFileOf } from '../git/index-file.ts';
import type { Worktree } from '../git/repository.ts';
import { localChanges, type LocalChange } from '../git/status.ts';

export interface EarlyCheck {
  worktree: string;
  index: string;
  isClean: Promise<boolean>;
}

/** git replaces the index whenever it writes it. */
function indexStamp(worktree: Worktree): string {
  const stats = statSync(indexFileOf(worktree), { throwIfNoEntry: false, bigint: true });
  return [stats?.ino, stats?.size, stats?.ctimeNs].join(' ');
}

export function checkEarly(worktree: Worktree): EarlyCheck {
  const index = indexStamp(worktree);
  const isClean = localChanges(worktree.git).then(
    (changes) => changes.length === 0,
    () => false,
  );
  return { worktree: worktree.id, index, isClean };
}

export async function currentChanges(worktree: Worktree, early: EarlyCheck | undefined): Promise<LocalChange[]> {
  const isStillClean = early?.worktree === worktree.id && (await early.isClean) && early.index === indexStamp(worktree);
  return isStillClean ? [] : localChanges(worktree.git);
}
