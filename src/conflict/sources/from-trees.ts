import { relabel } from '../../merge/labels.ts';
import type { Sides } from '../../model/merge.ts';
import type { Oid } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { ConflictSet, type MergeContext } from '../model/conflict-set.ts';

export interface TreeMerge extends MergeContext {
  trees: Sides<Oid>;
  /** What markers and `path~label` names call the sides. */
  labels: Sides<string>;
  strategyOptions?: readonly string[];
}

/** Merges three trees in memory. A clean merge gives a set with no conflict. */
export async function conflictsOfTrees(ws: Workspace, request: TreeMerge): Promise<ConflictSet> {
  const { trees, labels, strategyOptions } = request;
  const merge = await relabel(ws.store, await ws.merger(strategyOptions).trees(trees), labels);
  return ConflictSet.of(ws, trees, merge, request);
}
