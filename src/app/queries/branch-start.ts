import { independentCommits } from '../../git/history.ts';
import type { Oid } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** What these commits of `tip` stand on. Where they have merged several lines, that is the merge of those. */
export async function startOf(ws: Workspace, tip: Oid, commits: readonly Oid[]): Promise<Oid> {
  const { store } = ws;
  if (commits.length === 0) return tip;
  const inside = new Set(commits);
  const parents = await Promise.all(commits.map(async (oid) => (await store.commit(oid)).parents));
  const outside = [...new Set(parents.flat())].filter((oid) => !inside.has(oid));
  const [first = store.beforeRoot, ...others] = await independentCommits(ws.git, outside);
  let start = first;
  for (const other of others) {
    const { tree } = await ws.merger().commits(start, other);
    start = store.addCarrier(tree, [start, other], 'what a branch stands on\n');
  }
  return start;
}
