import { shellWord } from '../../text/shell.ts';
import { isAtLeast, type Repository } from '../repository.ts';

/** Nothing in the quarantine needs to outlive a crash, and a lazy fetch must not start maintenance there. */
export const QUARANTINE_CONFIG = {
  'core.fsync': 'none',
  'core.looseCompression': '1',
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

/**
 * Custom merge drivers expect to start at the root of the user's files, where `./tools/merge.sh` is.
 * The merge runs in `directory`, so each driver's command first changes to that root, and names its three files by
 * their full paths.
 */
export function driversRunAtRoot(repo: Repository, directory: string): Record<string, string> {
  const { root } = repo.here;
  if (root === undefined || shellWord(directory) !== directory || directory.includes('%')) return {};
  const changeToRoot = `cd ${shellWord(root).replaceAll('%', '%%')} || exit; `;
  return Object.fromEntries(
    repo.config.subsections('merge', 'driver').map((name) => {
      const key = `merge.${name}.driver`;
      const command = repo.config.get(key) ?? '';
      return [
        key,
        changeToRoot + command.replace(/%./g, (mark) => (/[OAB]/.test(mark) ? `${directory}/${mark}` : mark)),
      ];
    }),
  );
}
