/** What the detection asks about a change. src/check asks the same with code of its own, on purpose. */
import type { MergeResult } from '../model/merge.ts';
import { pathsOf, type Oid } from '../model/objects.ts';
import type { CommitRange } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';

export async function applyRange(
  ws: Workspace,
  onto: Oid,
  { from, to }: CommitRange,
  strategyOptions: string[] = [],
): Promise<MergeResult> {
  const { store } = ws;
  const trees = { base: await store.treeOf(from), onto: await store.treeOf(onto), commit: await store.treeOf(to) };
  return ws.merger(strategyOptions).trees(trees);
}

/** Whether the tip has the whole change of the range, so that dropping the range loses nothing. */
export async function holdsChange(ws: Workspace, tip: Oid, range: CommitRange): Promise<boolean> {
  const { clean, tree } = await applyRange(ws, tip, range);
  return clean && tree === (await ws.store.treeOf(tip));
}

/** The paths that any of the commits changes. */
export async function touchedPaths(ws: Workspace, commits: readonly Oid[]): Promise<string[]> {
  return pathsOf([...(await ws.changes.of(commits)).values()].flat());
}
