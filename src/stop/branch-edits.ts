/** The branches that a plan creates and deletes, and its settings, may all have changed while a stop was waiting. */
import { checkedOutBranches, listWorktrees } from '../git/worktrees.ts';
import type { Move, Plan } from '../model/plan.ts';
import { shortRefName } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';

function isSettingOf(ref: string, key: string): boolean {
  return key.slice(0, key.lastIndexOf('.')) === `branch.${shortRefName(ref)}`;
}

/** Leaves out each edit that would now overwrite something of the user's, with a warning. */
export async function withPossibleBranchEdits(ws: Workspace, plan: Plan): Promise<Plan> {
  const { creations = [], deletions = [], settings = [] } = plan;
  if (creations.length + deletions.length + settings.length === 0) return plan;
  const checkedOut = await checkedOutBranches(ws.repo, await listWorktrees(ws.repo));
  const obstacleTo = ({ ref, old }: Move): string | undefined => {
    if (ws.refs.get(ref)?.oid !== old) return 'has changed while the replay waited';
    return checkedOut.has(ref) ? 'is checked out' : undefined;
  };
  const kept = deletions.filter((deletion) => obstacleTo(deletion) !== undefined);
  const taken = creations.filter(({ ref }) => ws.refs.get(ref) !== undefined);
  const isLeftAlone = (key: string): boolean => [...kept, ...taken].some(({ ref }) => isSettingOf(ref, key));
  return {
    ...plan,
    creations: creations.filter((creation) => !taken.includes(creation)),
    deletions: deletions.filter((deletion) => !kept.includes(deletion)),
    // Undo has to restore the values of today.
    settings: settings
      .filter(({ key }) => !isLeftAlone(key))
      .map((change) => ({ ...change, before: ws.repo.config.all(change.key) })),
    warnings: [
      ...plan.warnings,
      ...kept.map((deletion) => `${shortRefName(deletion.ref)} ${obstacleTo(deletion)}, so it is not deleted`),
      ...taken.map(({ ref }) => `a branch ${shortRefName(ref)} was made while the replay waited, and stays as it is`),
    ],
  };
}
