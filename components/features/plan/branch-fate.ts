import { commitsOfBranch } from '../../../src/plan/edit/branch-edits.ts';
import { isCreated, isDeleted, isDropped, isFold, owningBranches } from '../../../src/plan/edit/draft.ts';
import type { BranchNode, CommitNode, Draft } from '../../../src/plan/edit/draft.ts';
import { shortRefName } from '../../../src/model/refs.ts';
import { count } from '../../../src/text/display.ts';

/** The branch's commits that are still commits of their own after the replay. */
export function remainingCommits(draft: Draft, branch: BranchNode): CommitNode[] {
  return commitsOfBranch(draft, branch).filter((node) => !isDropped(node) && !isFold(node));
}

/** What the plan does to a branch, in a sentence or two. */
export function branchFate(draft: Draft, branch: BranchNode): string {
  const name = shortRefName(branch.ref);
  const commits = remainingCommits(draft, branch);
  const own = commits.length ? `${count(commits.length, 'commit')} of its own` : 'no commit of its own';
  if (isCreated(draft, branch)) return `${name} will be made, with ${own}.`;
  if (!isDeleted(draft, branch)) return `${name} will have ${own}.`;
  const heir = commits[0] && owningBranches(draft).get(commits[0].id);
  if (!heir) return `${name} will be deleted.`;
  const stay = commits.length === 1 ? 'commit stays' : `${commits.length} commits stay`;
  return `${name} will be deleted. Its ${stay}, as part of ${shortRefName(heir.ref)}.`;
}
