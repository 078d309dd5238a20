import { isAncestor } from '../git/history.ts';
import { boundaryOf, reachable } from '../model/graph.ts';
import type { Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Selection } from './selection.ts';

/**
 * Where every tip already has the target through a merge that resolved conflicts, gives that merge. A replay would
 * gain nothing, and would ask for the same resolutions again.
 */
export async function mergeThatResolvedTarget(ws: Workspace, selection: Selection): Promise<Oid | undefined> {
  const { whole, selected, target, tips } = selection;
  const merges = [...whole].filter(([, parents]) => parents.length > 1);
  if (selected.size !== whole.size || !merges.some(([, parents]) => parents.slice(1).includes(target.oid)))
    return undefined;
  const hasTarget = (tip: Oid): boolean => boundaryOf(whole, reachable(whole, [tip])).includes(target.oid);
  if (!tips.every(({ oid }) => !whole.has(oid) || hasTarget(oid))) return undefined;
  // The range may be meant to leave other commits behind.
  for (const boundaryCommit of boundaryOf(whole, whole.keys()))
    if (!(await isAncestor(ws.git, boundaryCommit, target.oid))) return undefined;

  for (const [merge, [first = '', second = '']] of merges) {
    if (!whole.has(second) && !(await ws.merger().commits(first, second)).clean) return merge;
  }
  return undefined;
}
