/** Renaming a branch. Every name here is a full one. */
import { existsSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { branchOfSetting, shortRefName } from '../model/refs.ts';
import { records } from '../text/bytes.ts';
import { makeDirectory } from './files.ts';
import type { Git } from './process.ts';
import type { Repository } from './repository.ts';

/** Takes along the reflog, the settings and the HEAD of each worktree. Fails where the new name is taken. */
export async function renameBranch(git: Git, from: string, to: string): Promise<void> {
  await git.run(['branch', '--move', '--', shortRefName(from), shortRefName(to)], { shielded: true });
}

/** Only the repository's own settings count, since a rename moves no others. */
export async function hasBranchSettings(git: Git, ref: string): Promise<boolean> {
  const keys = records(await git.run(['config', '--local', '--list', '--name-only', '-z']));
  return keys.some((key) => branchOfSetting(key) === ref);
}

export async function moveBranchSettings(git: Git, from: string, to: string): Promise<void> {
  const sections = [from, to].map((ref) => `branch.${shortRefName(ref)}`);
  await git.run(['config', '--local', '--rename-section', ...sections], { shielded: true });
}

/** A git that dies in the middle of a rename can leave the branch under neither name, and its reflog set aside. */
export async function restoreBranch(
  repo: Repository,
  git: Git,
  ref: string,
  commit: string,
  message: string,
): Promise<void> {
  const setAside = join(repo.commonDir, 'logs', 'refs', '.tmp-renamed-log');
  const reflog = join(repo.commonDir, 'logs', ref);
  if (existsSync(setAside) && !existsSync(reflog)) {
    makeDirectory(repo, dirname(reflog));
    renameSync(setAside, reflog);
  }
  await git.run(['update-ref', '-m', message, ref, commit, ''], { shielded: true });
}
