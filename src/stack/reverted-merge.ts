/** A true merge stays in the base's history when it is reverted, so ancestry alone would call the branch merged. */
import { listCommits, mergeBases } from '../git/history.ts';
import type { Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { holdsChange } from './changes.ts';

/** The merge that brought `tip` into `base`, if the base has since taken back all that it brought. */
export async function revertedMerge(ws: Workspace, tip: Oid, base: Oid): Promise<Oid | undefined> {
  const walk = { tips: [base], excluded: [tip], options: ['--ancestry-path', '--merges', '--topo-order'] };
  const merge = (await listCommits(ws.git, walk)).at(-1);
  const [before] = merge ? (await ws.store.commit(merge)).parents : [];
  const [fork] = before ? await mergeBases(ws.git, before, tip) : [];
  if (!fork || (await ws.store.treeOf(fork)) === (await ws.store.treeOf(tip))) return undefined;
  return (await holdsChange(ws, base, { from: tip, to: fork })) ? merge : undefined;
}
