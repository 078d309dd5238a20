/** GOLDEN=update writes the expected files anew. Read the difference before you commit it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newRepo } from '../support/scenes.ts';

export const isUpdating = process.env.GOLDEN === 'update';

export function repoWithFixedClock() {
  const repo = newRepo();
  const date = '1700000000 +0000';
  const preload = `--require ${JSON.stringify(join(import.meta.dirname, 'fixed-clock.cjs'))}`;
  Object.assign(repo.env, { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, NODE_OPTIONS: preload });
  return repo;
}

export function golden(name, actual) {
  const path = join(import.meta.dirname, name);
  if (isUpdating) writeFileSync(path, actual);
  return readFileSync(path, 'utf8');
}
