/** The files and pseudo-refs by which git knows that a cherry-pick or a merge is under way. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readText, writeAtomically } from './files.ts';
import { readRef } from './refs.ts';
import { usesReftable, type Repository, type Worktree } from './repository.ts';

function isInReftable(repo: Repository, name: string): boolean {
  return usesReftable(repo) && ['CHERRY_PICK_HEAD', 'REVERT_HEAD', 'ORIG_HEAD', 'AUTO_MERGE'].includes(name);
}

export async function readMarker(repo: Repository, worktree: Worktree, name: string): Promise<string | null> {
  if (!isInReftable(repo, name)) return readText(join(worktree.gitDir, name)) ?? null;
  // rev-parse would fall back on a branch or a tag of that name.
  const exists = (await worktree.git.attempt(['show-ref', '--exists', name])).code === 0;
  return exists ? `${await readRef(worktree.git, name)}\n` : null;
}

export async function writeMarker(
  repo: Repository,
  worktree: Worktree,
  name: string,
  text: string | null,
): Promise<void> {
  if (isInReftable(repo, name)) {
    await worktree.git.run(['update-ref', '--no-deref', ...(text ? [name, text.trim()] : ['-d', name])], {
      shielded: true,
    });
  } else if (text === null) rmSync(join(worktree.gitDir, name), { force: true });
  else writeAtomically(repo, join(worktree.gitDir, name), text, { durable: false });
}
