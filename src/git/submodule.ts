import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Oid } from '../model/objects.ts';
import { readGraph } from './history.ts';
import type { Git } from './process.ts';
import type { Repository } from './repository.ts';

/** A git that runs in the submodule. Undefined where it is not checked out. */
export function submoduleGit({ here, git }: Repository, path: string): Git | undefined {
  if (here.root === undefined || !existsSync(join(here.root, path, '.git'))) return undefined;
  const own = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined, GIT_COMMON_DIR: undefined };
  return git.with({ ...own, GIT_OBJECT_DIRECTORY: undefined }, join(here.root, path));
}

export async function submoduleHasCommit(git: Git, commit: Oid): Promise<boolean> {
  return (await git.attempt(['cat-file', '-e', `${commit}^{commit}`])).code === 0;
}

/** The first commits, on any ref, that contain both. */
export async function commitsJoining(git: Git, a: Oid, b: Oid): Promise<Oid[]> {
  const above = (commit: Oid): ReturnType<typeof readGraph> =>
    readGraph(git, { tips: [a, b], excluded: [commit], options: ['--ancestry-path', '--all'] });
  const [aboveA, aboveB] = await Promise.all([above(a), above(b)]);
  if (aboveA.has(b) || aboveB.has(a)) return [aboveA.has(b) ? b : a];
  const hasBoth = (commit: Oid): boolean => aboveA.has(commit) && aboveB.has(commit);
  return [...aboveA].filter(([commit, parents]) => hasBoth(commit) && !parents.some(hasBoth)).map(([commit]) => commit);
}
