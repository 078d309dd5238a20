/** A true merge stays in the base's history when it is reverted, so ancestry alone would call the branch merged. */
import { listCommits } from '../git/history.ts';
import type { Oid } from '../model/objects.ts';
import type { CommitRange } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { BaseHistory } from './base-history.ts';
import { holdsChange } from './changes.ts';
import { ownChange } from './edits.ts';

/** The merge that brought `tip` into the base, if the base has since taken back all that it brought. */
export async function revertedMerge(ws: Workspace, tip: Oid, history: BaseHistory): Promise<Oid | undefined> {
  const { merge, fork } = (await history.mergeOf(tip)) ?? {};
  if (!fork || (await ws.store.treeOf(fork)) === (await ws.store.treeOf(tip))) return undefined;
  return (await holdsChange(ws, history.base, { from: tip, to: fork })) ? merge : undefined;
}

async function isUndoneIn(ws: Workspace, base: Oid, { from, to }: CommitRange): Promise<boolean> {
  if (from === null || (await ws.store.treeOf(from)) === (await ws.store.treeOf(to))) return false;
  return holdsChange(ws, base, { from: to, to: from });
}

/** Whether the base has undone a forge's merge, or one of the request's `commits` that it brought in. */
export async function wasTakenBack(
  ws: Workspace,
  mergeCommit: Oid,
  commits: readonly Oid[],
  base: Oid,
): Promise<boolean> {
  if (mergeCommit === base) return false;
  const merged = await ownChange(ws, mergeCommit);
  // A shallow clone may end at the merge.
  if (merged.from !== null && (await ws.store.missing([merged.from])).length) return false;
  if (await isUndoneIn(ws, base, merged)) return true;

  // Later edits of the same lines hide a revert from the trees.
  const options = ['--fixed-strings', `--grep=This reverts commit ${mergeCommit}`, '--max-count=1'];
  const reverts = await listCommits(ws.git, { tips: [base], excluded: [mergeCommit], options });
  if (reverts.length && !(await holdsChange(ws, base, merged))) return true;

  for (const commit of commits) {
    if ((await ws.store.commit(commit)).parents.length !== 1) continue;
    const change = await ownChange(ws, commit);
    if ((await isUndoneIn(ws, base, change)) && (await holdsChange(ws, mergeCommit, change))) return true;
  }
  return false;
}
