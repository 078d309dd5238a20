import type { Git } from '../process.ts';

/** What this git's merge-tree can do beyond 2.39's. */
export interface MergeTreeAbilities {
  /** Takes three trees. Otherwise they have to be wrapped in commits. */
  takesTrees: boolean;
  takesStrategyOptions: boolean;
  /** Answers each line of --stdin at once, so that one process can serve many merges. */
  answersEachLine: boolean;
}

export async function probeMergeTree(git: Git): Promise<MergeTreeAbilities> {
  const { stdout, stderr } = await git.inEnglish().attempt(['merge-tree', '-h']);
  const usage = stdout.toString() + stderr;
  return {
    takesTrees: usage.includes('merge-base <tree-ish>'),
    takesStrategyOptions: usage.includes('strategy-option'),
    // Flushing cannot be probed without a time-out, so this looks for --quiet, which git gained one release later.
    answersEachLine: usage.includes('--quiet'),
  };
}
