/** Single objects, for callers that have no object store. */
import type { Oid } from '../model/objects.ts';
import { fromBytes } from '../text/bytes.ts';
import type { Git } from './process.ts';

export async function hasCommit(git: Git, commit: Oid): Promise<boolean> {
  return (await git.attempt(['cat-file', '-e', commit])).code === 0;
}

/** Undefined where the commit has no such file. */
export async function readFileAt(git: Git, commit: Oid, path: string): Promise<string | undefined> {
  const { code, stdout } = await git.attempt(['cat-file', 'blob', `${commit}:${path}`]);
  return code === 0 ? fromBytes(stdout) : undefined;
}
