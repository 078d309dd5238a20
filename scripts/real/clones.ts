/** Throwaway clones of the repositories named on the command line. The originals are only read. */
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { makeHome, Repo } from '#test-support/repo';

export type Merge = [merge: string, firstParent: string, secondParent: string];

export async function forEachClone(
  paths: string[],
  work: (repo: Repo, name: string) => Promise<void> | void,
): Promise<void> {
  if (paths.length === 0) throw new Error('Name at least one repository.');
  for (const path of paths) {
    const { home, env } = makeHome();
    try {
      const top = new Repo(home, env);
      top.git('clone', '-q', '--shared', '--no-checkout', resolve(path), 'clone');
      const repo = top.at('clone').config({ 'rerere.enabled': false });
      await work(repo, `${path} at ${repo.git('rev-parse', '--short', 'HEAD')}`);
    } finally {
      rmSync(home, { recursive: true, force: true });
    }
  }
}

/** Newest first. */
export function mergesOf(repo: Repo, ...options: string[]): Merge[] {
  const listing = repo.git('rev-list', '--parents', '--min-parents=2', '--max-parents=2', ...options, 'HEAD');
  return listing
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(' ') as Merge);
}
