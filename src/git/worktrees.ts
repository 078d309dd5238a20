import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Head } from '../model/refs.ts';
import { ifExists, readText } from './files.ts';
import type { Git } from './process.ts';
import { readHead } from './refs.ts';
import { usesReftable, worktreeAt, type Repository, type Worktree } from './repository.ts';
import { linkedLocation, mainLocation, type Location } from './worktree-location.ts';

/** Without a root, a worktree still has a HEAD to ask about. */
function otherWorktree(repo: Repository, gitDir: string, { root, absence }: Location): Worktree {
  const git = repo.git.with({ GIT_INDEX_FILE: undefined, GIT_COMMON_DIR: undefined });
  return { ...worktreeAt(git, repo.commonDir, gitDir, root), absence };
}

async function mainWorktree(repo: Repository): Promise<Worktree> {
  return repo.here.id === '' ? repo.here : otherWorktree(repo, repo.commonDir, await mainLocation(repo));
}

export function linkedWorktree(repo: Repository, id: string): Worktree | undefined {
  if (id === repo.here.id) return repo.here;
  const gitDir = join(repo.commonDir, 'worktrees', id);
  // A scratch worktree moves with the git directory, and is copied with it, whatever path git has on record.
  const scratch = join(repo.commonDir, 'replant', 'scratch', id);
  const isScratch = id.startsWith('replant-') && existsSync(scratch) && existsSync(gitDir);
  const location = isScratch ? { root: scratch } : linkedLocation(gitDir);
  return location && otherWorktree(repo, gitDir, location);
}

export async function findWorktree(repo: Repository, id: string): Promise<Worktree | undefined> {
  return id === '' ? mainWorktree(repo) : linkedWorktree(repo, id);
}

export async function listWorktrees(repo: Repository): Promise<Worktree[]> {
  const ids = ifExists(() => readdirSync(join(repo.commonDir, 'worktrees'))) ?? [];
  return [await mainWorktree(repo), ...ids.flatMap((id) => linkedWorktree(repo, id) ?? [])];
}

export async function headOf(repo: Repository, worktree: Worktree): Promise<Head> {
  const text = usesReftable(repo) ? undefined : readText(join(worktree.gitDir, 'HEAD'));
  const [, branch, detached] = /^(?:ref: (.+)|([0-9a-f]{40,}))\n$/.exec(text ?? '') ?? [];
  if (branch) return { branch };
  return detached ? { detached } : readHead(worktree.git);
}

/** The repository as seen from another of its worktrees. */
export function seenFrom(repo: Repository, worktree: Worktree): Repository {
  return { ...repo, here: worktree, git: worktree.git };
}

/** Detached, and with no file checked out yet. */
export async function addEmptyWorktree(git: Git, root: string, commit: string): Promise<void> {
  const args = ['worktree', 'add', '--quiet', '--detach', '--no-checkout', root, commit];
  await git.with({ GIT_INDEX_FILE: undefined }).run(args, { shielded: true });
}

export async function checkOutHead(git: Git): Promise<void> {
  await git.run(['read-tree', '--reset', '-u', 'HEAD'], { config: { 'submodule.recurse': 'false' }, shielded: true });
}

/** The full names of the branches that these worktrees have checked out. */
export async function checkedOutBranches(repo: Repository, worktrees: readonly Worktree[]): Promise<Set<string>> {
  const heads = await Promise.all(worktrees.map((worktree) => headOf(repo, worktree)));
  return new Set(heads.flatMap((head) => ('branch' in head ? head.branch : [])));
}
