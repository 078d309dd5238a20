/**
 * git ties a linked worktree to its repository by two absolute paths. A scratch worktree lies inside the git
 * directory and moves or is copied with it, so its place alone says whose it is.
 */
import { existsSync, readdirSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { ifExists, readText } from '../git/files.ts';
import { errorCode } from '../model/errors.ts';
import { toBytes } from '../text/bytes.ts';

/** In the scratch worktree's git directory. It holds the id of the worktree whose stop this is. */
export const OWNER_FILE = 'replant-owner';

const READ_ONLY = ['EACCES', 'EPERM', 'EROFS'];

function link(label: string, path: string): string {
  return `${label}${path.replaceAll(sep, '/')}\n`;
}

/** The draft is made in the git directory, where no `git add` can come across it. */
function replace(gitDir: string, file: string, text: string): void {
  const draft = join(gitDir, `link-${process.pid}.new`);
  writeFileSync(draft, toBytes(text));
  renameSync(draft, file);
}

/**
 * While a stop waits there, its .git file has a relative path, so that git in a copy never reaches the original.
 * Once the worktree is the user's, the path is absolute, which `git worktree move` relies on.
 */
export function linkScratch(commonDir: string, id: string): void {
  const gitDir = join(commonDir, 'worktrees', id);
  const dotGit = join(commonDir, 'replant', 'scratch', id, '.git');
  const recordedPath = readText(join(gitDir, 'gitdir'))?.trimEnd();
  if (recordedPath === undefined || !existsSync(dotGit)) return;
  const isOwned = existsSync(join(gitDir, OWNER_FILE));
  const back = link('gitdir: ', isOwned ? `../../../worktrees/${id}` : gitDir);
  try {
    if (readText(dotGit) !== back) replace(gitDir, dotGit, back);
    if (resolve(gitDir, recordedPath) !== dotGit) replace(gitDir, join(gitDir, 'gitdir'), link('', dotGit));
  } catch (error) {
    // A repository that cannot be written to can still be looked at.
    if (!READ_ONLY.includes(errorCode(error) ?? '')) throw error;
  }
}

export function linkAllScratch(commonDir: string): void {
  for (const id of ifExists(() => readdirSync(join(commonDir, 'replant', 'scratch'))) ?? []) linkScratch(commonDir, id);
}

/** If the directory lies in a scratch worktree, repairs its links, without which git may find the wrong repository. */
export function linkScratchAround(directory: string): void {
  let root = ifExists(() => realpathSync(directory));
  for (; root !== undefined && root !== dirname(root); root = dirname(root)) {
    const commonDir = resolve(root, '../../..');
    if (root === join(commonDir, 'replant', 'scratch', basename(root))) {
      linkScratch(commonDir, basename(root));
      return;
    }
  }
}
