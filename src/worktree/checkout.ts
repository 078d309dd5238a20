/** The bytes that a checkout writes, after filters and line-ending rules. */
import { withCheckedOutFiles } from '../git/index-file.ts';
import type { Git } from '../git/process.ts';
import type { Worktree } from '../git/repository.ts';
import type { DiskFile } from '../model/effects.ts';
import { ReplantError } from '../model/errors.ts';
import { isRegularFile, type Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk, type FileContent } from './disk.ts';
import { matchingFiles, type PathStates } from './path-states.ts';
import { allowingPrompts } from './prompts.ts';

/** git writes the files into a temporary directory, so a failure leaves none of the user's files half written. */
export async function forEachCheckedOut(
  ws: Workspace,
  worktree: Worktree,
  files: ReadonlyMap<string, DiskFile>,
  use: (path: string, content: FileContent) => void,
): Promise<void> {
  if (files.size === 0) return;
  const entries = [...files].map(([path, { mode, oid }]) => ({ path, mode, oid, stage: 0 as const }));
  let hasCheckedOut = false;
  const useAll = (root: string): void => {
    hasCheckedOut = true;
    const temporary = new Disk({ root });
    for (const path of files.keys()) {
      const content = temporary.read(path);
      if (!content) throw new ReplantError(`git would not check out ${path}`, 'Check that its name is a valid one.');
      use(path, content);
    }
  };
  const checkOut = (git: Git): Promise<void> =>
    withCheckedOutFiles(git, entries, useAll).catch((error: unknown) => {
      // This may be a rollback, which Ctrl-C must not stop. So it has a second try, without the terminal.
      if (hasCheckedOut || git === worktree.git) throw error;
      return withCheckedOutFiles(worktree.git, entries, useAll).catch(() => {
        throw error;
      });
    });
  await allowingPrompts(ws, worktree.git, () => Promise.resolve(entries), checkOut);
}

/** The paths at which a checkout of `stored` writes exactly the bytes of `actual`. */
export async function writtenExactly(
  ws: Workspace,
  worktree: Worktree,
  stored: ReadonlyMap<string, DiskFile>,
  actual: (path: string) => Oid | undefined,
): Promise<Set<string>> {
  const same = new Set<string>();
  try {
    await forEachCheckedOut(ws, worktree, stored, (path, { data }) => {
      if (ws.store.idOf('blob', data) === actual(path)) same.add(path);
    });
  } catch (error) {
    // With a filter that fails there is no proof, and the files count as the user's.
    if (!(error instanceof ReplantError)) throw error;
  }
  return same;
}

/**
 * As `matchingFiles`, and also where the file is exactly what a checkout writes. Not every blob comes back the same
 * from being checked out and staged: one with mixed line endings does not.
 */
export async function filesHolding(
  ws: Workspace,
  worktree: Worktree,
  current: PathStates,
  expected: ReadonlyMap<string, DiskFile | null | undefined>,
): Promise<Set<string>> {
  const same = await matchingFiles(ws, worktree, current, expected);
  const doubtful = new Map<string, DiskFile>();
  for (const [path, file] of expected) {
    const actual = current.get(path)?.file;
    if (!same.has(path) && file && !file.raw && isRegularFile(file) && actual?.mode === file.mode)
      doubtful.set(path, file);
  }
  for (const path of await writtenExactly(ws, worktree, doubtful, (each) => current.get(each)?.file?.oid))
    same.add(path);
  return same;
}
