/** What of the user's would be overwritten by a change of files. */
import type { PathChange } from '../git/objects/trees.ts';
import type { Repository, Worktree } from '../git/repository.ts';
import type { LocalChange } from '../git/status.ts';
import { NeedsAutostash, ReplantError } from '../model/errors.ts';
import { directoriesAbove, MODE } from '../model/objects.ts';
import { listed } from '../text/display.ts';
import { Disk } from './disk.ts';

/** The local changes at a changed path, or where a file and a directory would meet. */
export function changesInTheWay(changes: readonly PathChange[], local: readonly LocalChange[]): LocalChange[] {
  if (local.length === 0) return [];
  const changed = new Set(changes.map(({ path }) => path));
  const added = changes.filter(({ after }) => after).map(({ path }) => path);
  const [files, directories] = [new Set(added), new Set(added.flatMap(directoriesAbove))];
  return local.filter(
    ({ path }) => changed.has(path) || directories.has(path) || directoriesAbove(path).some((each) => files.has(each)),
  );
}

/** Its history, its index and its settings are more than a commit of this repository could bring back. */
function refuseRepositories(repo: Repository, worktree: Worktree, disk: Disk, paths: readonly string[]): void {
  const repositories = new Set(paths.flatMap((path) => disk.repositoryAround(path) ?? []));
  if (repositories.size === 0) return;
  throw new ReplantError(
    `a submodule or another repository${inWorktree(repo, worktree)} is in the way: ${listed([...repositories], 20)}`,
    'Undo could not bring it back. Move that directory elsewhere, then run the command again.',
  );
}

/** The other files that have to go before files can be written at these paths. Refuses where a repository would. */
export function displacedFiles(repo: Repository, worktree: Worktree, paths: readonly string[]): string[] {
  const disk = new Disk(worktree);
  const displaced = [...new Set(paths.flatMap((path) => disk.displacedBy(path)))];
  refuseRepositories(repo, worktree, disk, displaced);
  return displaced;
}

/**
 * Ignored files count too: git would overwrite them, but one may be the only copy of a secret or a setting.
 * Refuses where a repository is in the way.
 */
export function untrackedInTheWay(
  repo: Repository,
  worktree: Worktree,
  changes: readonly PathChange[],
  tracked: readonly string[] = [],
): string[] {
  const disk = new Disk(worktree);
  const ignoresCase = repo.config.flag('core.ignoreCase');
  const fold = (path: string): string => (ignoresCase ? path.toLowerCase() : path);
  const found = changes.flatMap(({ path, before, after }) => {
    if (!after || (before && before.mode !== MODE.submodule)) return [];
    const stats = disk.stat(path);
    if (!stats) return disk.blockerOf(path) ?? [];
    if (!stats.isDirectory()) return [path];
    return after.mode === MODE.submodule ? [] : disk.filesUnder(path);
  });
  if (found.length === 0) return [];
  const known = new Set([...tracked, ...changes.filter(({ before }) => before).map(({ path }) => path)].map(fold));
  const untracked = [...new Set(found)].filter((path) => !known.has(fold(path)));
  refuseRepositories(repo, worktree, disk, untracked);
  return untracked;
}

export function inWorktree(repo: Repository, worktree: Worktree): string {
  return worktree.id === repo.here.id ? '' : ` in the worktree ${worktree.root ?? worktree.gitDir}`;
}

export function refuseUntracked(repo: Repository, worktree: Worktree, paths: readonly string[]): void {
  if (paths.length === 0) return;
  throw new ReplantError(
    `untracked files${inWorktree(repo, worktree)} would be overwritten: ${listed(paths, 20)}`,
    'Move or delete them, then run the command again.',
  );
}

export function uncommittedInTheWay(
  repo: Repository,
  worktree: Worktree,
  paths: readonly string[],
  hint?: string,
): ReplantError {
  const message = `uncommitted changes${inWorktree(repo, worktree)} are in the way: ${listed(paths, 20)}`;
  if (hint !== undefined) return new ReplantError(message, hint);
  return new NeedsAutostash(
    message,
    'Commit them, or pass --autostash to set them aside and bring them back afterwards.',
  );
}
