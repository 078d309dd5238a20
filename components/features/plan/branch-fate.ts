import { commitsOfBranch } from '../../../src/plan/edit/branch-edits.ts';
import { isCreated, isDeleted, isDropped, isFold, owningBranches } from '../../../src/plan/edit/draft.ts';
import type { BranchNode, CommitNode, Draft, DraftNode } from '../../../src/plan/edit/draft.ts';
import { shortRefName } from '../../../src/model/refs.ts';
import { count } from '../../../src/text/display.ts';
import type { EarlierCommits } from './use-earlier-commits.ts';

/** The branch's commits that are still commits of their own after the replay. */
function remainingCommits(draft: Draft, branch: BranchNode): CommitNode[] {
  return commitsOfBranch(draft, branch).filter((node) => !isDropped(node) && !isFold(node));
}

/** How many commits of its own the branch has after the replay. The lowest branch has the earlier ones too. */
export function finalCount(draft: Draft, branch: BranchNode, earlier: EarlierCommits | undefined): number {
  const standsOnEarlier = ({ parent }: DraftNode): boolean => 'commit' in parent && parent.commit === earlier?.newest;
  const isLowest = [branch, ...commitsOfBranch(draft, branch)].some(standsOnEarlier);
  return remainingCommits(draft, branch).length + (earlier && isLowest ? earlier.amount : 0);
}

/** What the plan does to a branch, in a sentence or two. */
export function branchFate(draft: Draft, branch: BranchNode, earlier: EarlierCommits | undefined): string {
  const name = shortRefName(branch.ref);
  const commits = remainingCommits(draft, branch);
  const amount = finalCount(draft, branch, earlier);
  const own = amount ? `${count(amount, 'commit')} of its own` : 'no commit of its own';
  if (isCreated(draft, branch)) return `${name} will be made, with ${own}.`;
  if (!isDeleted(draft, branch)) return `${name} will have ${own}.`;
  const heir = commits[0] && owningBranches(draft).get(commits[0].id);
  if (!heir) return `${name} will be deleted.`;
  const stay = amount === 1 ? 'commit stays' : `${amount} commits stay`;
  return `${name} will be deleted. Its ${stay}, as part of ${shortRefName(heir.ref)}.`;
}
