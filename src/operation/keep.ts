/**
 * Keeps objects from `git gc` without showing them in `git log --all`: a commit that holds them passes through
 * the reflog of one ref, whose own value is the empty tree. They expire as any reflog entry does.
 */
import { join } from 'node:path';
import type { Git } from '../git/process.ts';
import { MODE, type Oid, type TreeEntry } from '../model/objects.ts';
import { terminated } from '../text/bytes.ts';
import { nowInSeconds } from '../text/time.ts';
import type { Workspace } from '../workspace/workspace.ts';

export const KEEP_REF = 'refs/replant/keep';

/** A commit that refers to all of these. */
export function holderOf(ws: Workspace, commits: readonly Oid[], contents: readonly TreeEntry[]): Oid {
  const { store } = ws;
  const entries = contents
    .filter(({ mode }) => mode !== MODE.submodule)
    .map(({ mode, oid }) => [oid, { mode, oid }] as const);
  const tree = store.add('tree', store.treeFormat.patch(Buffer.alloc(0), new Map(entries)));
  return store.addCarrier(tree, [...new Set(commits)], 'kept by git-replant\n', nowInSeconds());
}

export async function keepAlive(ws: Workspace, git: Git, holder: Oid, title: string): Promise<void> {
  const steps = [holder, ws.store.emptyTree].flatMap((oid) => ['start', `update ${KEEP_REF} ${oid}`, 'commit']);
  await git.run(['update-ref', '--create-reflog', '-m', title, '--stdin'], {
    input: terminated(steps, '\n'),
    config: { 'core.hooksPath': join(ws.repo.commonDir, 'replant', 'no-hooks') },
    shielded: true,
  });
}
