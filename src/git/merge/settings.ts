import { isAtLeast, type Repository } from '../repository.ts';

/** Nothing in the quarantine needs to outlive a crash, to be monitored, or to be maintained after a lazy fetch. */
export const QUARANTINE_CONFIG = {
  'core.fsync': 'none',
  'core.fsmonitor': 'false',
  // What is kept gets compressed on its way into the repository.
  'core.looseCompression': '0',
  'gc.auto': '0',
  'maintenance.auto': 'false',
  'fetch.writeCommitGraph': 'false',
};

/** The -X options that give merge-tree what `git cherry-pick` would take from the user's settings. */
export function effectiveStrategyOptions(repo: Repository, given: readonly string[]): string[] {
  // Since 2.47, porcelain merges follow diff.algorithm. merge-tree, being plumbing, does not.
  const algorithm = isAtLeast(repo.gitVersion, [2, 47]) ? repo.config.get('diff.algorithm') : undefined;
  const implied = algorithm && algorithm.toLowerCase() !== 'histogram' ? [`diff-algorithm=${algorithm}`] : [];
  return [...implied, ...given];
}
