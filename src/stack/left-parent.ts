import type { Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { BranchLogs } from './branch-logs.ts';
import { baseTips, type StackBranch } from './branch-graph.ts';
import { touchedPaths } from './changes.ts';

/**
 * Whether the child once had what the parent gained after `fork`, and the user took that out of the child. It is then
 * a variant of the parent, and a restack would bring those changes back.
 */
export async function hasDroppedParentsWork(
  ws: Workspace,
  logs: BranchLogs,
  child: StackBranch,
  parent: StackBranch,
  fork: Oid,
): Promise<boolean> {
  const abandoned = logs.of(child.ref).abandonedTips;
  const takenOut = new Set(await logs.pastGraph.commitsOnlyIn(abandoned, [child.ref.oid, ...baseTips(child)]));

  const { tips } = logs.of(parent.ref);
  const position = tips.findIndex(({ oid }) => oid === fork);
  // Where the parent went back to a tip from before the fork, the child had left that tip only to follow it.
  const earlier = new Set(tips.slice(position + 1).map(({ oid }) => oid));
  if (tips.slice(0, position).some(({ oid }) => takenOut.has(oid) && !earlier.has(oid))) return true;

  // The parent went back to the fork as well. Its new commits may be the same work, committed anew.
  const hasGoneBack = tips[position]?.movement === 'reset' || tips.findLastIndex(({ oid }) => oid === fork) > position;
  if (!hasGoneBack || !tips.some(({ oid }) => takenOut.has(oid))) return false;
  const reworked = new Set(
    await touchedPaths(
      ws,
      parent.commits.filter((oid) => !child.has(oid)),
    ),
  );
  return (await touchedPaths(ws, [...takenOut])).some((path) => reworked.has(path));
}
