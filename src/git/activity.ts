import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BRANCH_PREFIX } from '../model/refs.ts';
import { readText } from './files.ts';
import { readMarker } from './markers.ts';
import type { Repository, Worktree } from './repository.ts';

/** A git command that was started in a worktree and has not ended. */
export interface GitOperationInProgress {
  name: string;
  /** How to end it. */
  hint: string;
  /** The branches that it will write to or return to. */
  branches: string[];
}

function finishOrAbort(command: string): string {
  return `Finish it with "git ${command} --continue", or cancel it with "git ${command} --abort".`;
}

export async function gitOperationIn(
  repo: Repository,
  worktree: Worktree,
): Promise<GitOperationInProgress | undefined> {
  const has = (name: string): boolean => existsSync(join(worktree.gitDir, name));
  const linesOf = (name: string): string[] => readText(join(worktree.gitDir, name))?.split('\n') ?? [];

  if (has('rebase-apply/applying')) return { name: 'git am', hint: finishOrAbort('am'), branches: [] };
  if (has('rebase-merge') || has('rebase-apply')) {
    const named = ['rebase-merge/head-name', 'rebase-merge/update-refs', 'rebase-apply/head-name'].flatMap(linesOf);
    return { name: 'rebase', hint: finishOrAbort('rebase'), branches: named.filter((ref) => ref.startsWith('refs/')) };
  }
  for (const [ref, name] of [
    ['MERGE_HEAD', 'merge'],
    ['REVERT_HEAD', 'revert'],
    ['CHERRY_PICK_HEAD', 'cherry-pick'],
  ] as const) {
    if (await readMarker(repo, worktree, ref)) return { name, hint: finishOrAbort(name), branches: [] };
  }
  if (has('sequencer/todo')) {
    const name = linesOf('sequencer/todo')[0]?.startsWith('revert') ? 'revert' : 'cherry-pick';
    return { name, hint: finishOrAbort(name), branches: [] };
  }
  if (has('BISECT_LOG')) {
    const branches = [BRANCH_PREFIX + (linesOf('BISECT_START')[0] ?? '')];
    return { name: 'bisect', hint: 'End it with "git bisect reset".', branches };
  }
  return undefined;
}
