import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Head } from '../model/refs.ts';
import { records } from '../text/bytes.ts';
import { ifExists, readText } from './files.ts';
import { readHead } from './refs.ts';
import { usesReftable, worktreeAt, type Repository, type Worktree } from './repository.ts';

function otherWorktree(repo: Repository, gitDir: string, root: string | undefined): Worktree {
  const git = repo.git.with({ GIT_INDEX_FILE: undefined, GIT_COMMON_DIR: undefined });
  // Git cannot be started in a directory that is gone, but such a worktree still has a HEAD to ask about.
  return worktreeAt(git, repo.commonDir, gitDir, root !== undefined && existsSync(root) ? root : undefined);
}

async function mainWorktree(repo: Repository): Promise<Worktree> {
  if (repo.here.id === '') return repo.here;
  const [first = '', second] = records(await repo.git.run(['worktree', 'list', '--porcelain', '-z']));
  const listed = resolve(first.slice('worktree '.length));
  if (second === 'bare') return otherWorktree(repo, repo.commonDir, undefined);
  // For a submodule, git lists the git directory in place of the files.
  const configured = repo.config.get('core.worktree');
  const root = configured ? resolve(repo.commonDir, configured) : listed;
  return otherWorktree(repo, repo.commonDir, root === repo.commonDir ? undefined : root);
}

export function linkedWorktree(repo: Repository, id: string): Worktree | undefined {
  if (id === repo.here.id) return repo.here;
  const gitDir = join(repo.commonDir, 'worktrees', id);
  const dotGit = readText(join(gitDir, 'gitdir'))?.replace(/\n$/, '');
  return dotGit === undefined ? undefined : otherWorktree(repo, gitDir, dirname(resolve(gitDir, dotGit)));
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
  return branch ? { branch } : detached ? { detached } : readHead(worktree.git);
}

/** The repository as seen from another of its worktrees. */
export function seenFrom(repo: Repository, worktree: Worktree): Repository {
  return { ...repo, here: worktree, git: worktree.git };
}
