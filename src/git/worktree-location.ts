/** Where another worktree's files are. A directory counts only if its .git leads back to this repository. */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode } from '../model/errors.ts';
import { fromBytes, toBytes } from '../text/bytes.ts';
import { shellLine } from '../text/shell.ts';
import { readText } from './files.ts';
import type { Absence, Repository } from './repository.ts';

/** Neither field is set for a bare repository. */
export interface Location {
  root?: string;
  absence?: Absence;
}

/** Undefined where the system cannot tell: a disk may be gone or unreadable in many ways. */
function ifReachable<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

/** The git directory that the .git in `root` is or names. It need not exist. */
function gitDirOf(root: string): string | undefined {
  return ifReachable(() => {
    const dotGit = join(root, '.git');
    if (statSync(dotGit).isDirectory()) return dotGit;
    const [, named] = /^gitdir: (.+?)[\r\n]*$/s.exec(fromBytes(readFileSync(dotGit))) ?? [];
    return named === undefined ? undefined : resolve(realpathSync(root), named);
  });
}

/** By identity, since symbolic links and bind mounts give one directory several paths. */
function isSameDirectory(a: string | undefined, b: string): boolean {
  if (a === undefined) return false;
  const [first, second] = [a, b].map((path) => ifReachable(() => statSync(toBytes(path), { bigint: true })));
  if (!first || !second) return false;
  // Some network file systems give every file the inode number 0.
  if (first.ino === 0n) return realpathSync(a) === realpathSync(b);
  return first.dev === second.dev && first.ino === second.ino;
}

function unreachable(description: string, hint: string): Location {
  return { absence: { kind: 'unreachable', description, hint } };
}

/** Undefined where `gitDir` is not that of a linked worktree. */
export function linkedLocation(gitDir: string): Location | undefined {
  const recorded = readText(join(gitDir, 'gitdir'))?.replace(/\r?\n$/, '');
  if (recorded === undefined) return undefined;
  const root = dirname(resolve(gitDir, recorded));
  const itsGitDir = gitDirOf(root);
  if (isSameDirectory(itsGitDir, gitDir)) return { root };

  if (itsGitDir !== undefined && existsSync(itsGitDir)) {
    const description = `the worktree ${root}, which belongs to another repository`;
    return { absence: { kind: 'foreign', description, hint: 'Run the command in that repository.' } };
  }
  if (itsGitDir !== undefined) {
    return unreachable(
      `the worktree ${root}, which looks for its repository at ${itsGitDir}, where there is none`,
      `If this repository was moved from there, reconnect the two: ${shellLine(['git', 'worktree', 'repair', root])}`,
    );
  }
  if (existsSync(join(gitDir, 'locked'))) {
    return unreachable(
      `the worktree ${root}, which is locked and cannot be reached`,
      `Make it available, then try again. If it is gone for good: ${shellLine(['git', 'worktree', 'unlock', root])} && git worktree prune`,
    );
  }
  // One that was deleted looks the same as one that was moved by hand, which still uses its index and HEAD.
  return unreachable(
    `the worktree ${root}, which cannot be found there`,
    'If it was moved, run "git worktree repair" in it. If it was deleted: git worktree prune',
  );
}

/** The main worktree's own view of core.bare and core.worktree, which may be hidden from the others. */
async function mainSettings({ config, git, commonDir }: Repository): Promise<{ isBare: boolean; root?: string }> {
  if (!config.flag('extensions.worktreeConfig'))
    return { isBare: config.flag('core.bare') ?? false, root: config.get('core.worktree') };
  const main = git.with({ GIT_DIR: commonDir, GIT_COMMON_DIR: undefined });
  const [bare, root] = await Promise.all([
    main.ask(['config', '--type=bool', '--get', 'core.bare']),
    main.ask(['config', '--get', 'core.worktree']),
  ]);
  return { isBare: bare === 'true', root };
}

function directoriesAround(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...directoriesAround(parent)];
}

/** A git directory that is called .git and stands alone may be the separate one of files elsewhere. */
function holdsOnlyGitDir(directory: string, commonDir: string): boolean {
  const isParent = basename(commonDir) === '.git' && directory === dirname(commonDir);
  return isParent && ifReachable(() => readdirSync(directory))?.length === 1;
}

/** As seen from a linked worktree. git keeps no record of the files that go with a --separate-git-dir. */
export async function mainLocation(repo: Repository): Promise<Location> {
  const { commonDir, here } = repo;
  const settings = await mainSettings(repo);
  if (settings.isBare) return {};
  const hint = 'Run the command in the main worktree, or switch that to another branch.';
  if (settings.root) {
    const root = resolve(commonDir, settings.root);
    const itsGitDir = gitDirOf(root);
    // With core.worktree the files need no .git, but an empty directory may be a mount point.
    const belongsHere = itsGitDir
      ? isSameDirectory(itsGitDir, commonDir)
      : ifReachable(() => readdirSync(root))?.length;
    return belongsHere ? { root } : unreachable(`the main worktree, whose files are not at ${root}`, hint);
  }
  const root = [...directoriesAround(commonDir), ...directoriesAround(here.root ?? commonDir)].find(
    (directory) => isSameDirectory(gitDirOf(directory), commonDir) && !holdsOnlyGitDir(directory, commonDir),
  );
  if (root !== undefined) return { root };
  // Nothing was ever checked out where there is no index.
  if (!existsSync(join(commonDir, 'index'))) return {};
  return unreachable(`the main worktree of ${commonDir}, whose files cannot be found from here`, hint);
}
