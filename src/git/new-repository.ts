/** Builds a repository from nothing, as the demo does. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Git } from './process.ts';

export interface NewRepository {
  checkedOut: string;
  settings: Record<string, string>;
  /** In the language of `git fast-import`. */
  history: string;
  /** Branches that the history needs only on its way. */
  deleted: readonly string[];
  /** New texts of files, by path, which are staged and not committed. */
  staged: Record<string, string>;
}

export async function createRepository(
  git: Git,
  { checkedOut, settings, history, deleted, staged }: NewRepository,
): Promise<void> {
  await git.run(['init', '--quiet', '--template=', `--initial-branch=${checkedOut}`]);
  for (const [key, value] of Object.entries(settings)) await git.run(['config', key, value]);
  await git.run(['fast-import', '--quiet'], { input: history });
  for (const branch of deleted) await git.run(['update-ref', '-d', `refs/heads/${branch}`]);
  await git.run(['read-tree', '--reset', '-u', 'HEAD']);
  for (const [path, text] of Object.entries(staged)) writeFileSync(join(git.cwd, path), text);
  await git.run(['add', '--', ...Object.keys(staged)]);
}
