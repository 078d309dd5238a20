/** Adds, moves and deletes the branches of a draft. None of these changes which commits there are. */
import { checked } from './checks.ts';
import { DraftGraph } from './draft-graph.ts';
import { beneath, branchNodeId, isDeleted, type BranchNode, type CommitNode, type Draft } from './draft.ts';
import type { Edited } from './edits.ts';
import type { SettingChange } from '../../model/effects.ts';
import { branchOfSetting } from '../../model/refs.ts';

function withBranch<Branch extends { ref: string }>(branches: readonly Branch[] = [], ref: string): Branch[] {
  return branches.filter((branch) => branch.ref === ref);
}

function withoutBranch<Branch extends { ref: string }>(branches: readonly Branch[] = [], ref: string): Branch[] {
  return branches.filter((branch) => branch.ref !== ref);
}

/** The commits from a branch down to the next one that stays, along first parents and newest first. */
export function commitsOfBranch(draft: Draft, branch: BranchNode): CommitNode[] {
  const commits: CommitNode[] = [];
  for (const node of beneath(draft, branch)) {
    if (node.kind === 'commit') commits.push(node);
    else if (!isDeleted(draft, node)) break;
  }
  return commits;
}

/** The new branch ends at the node `id`. The caller has seen to it that the name is valid and free. */
export function addBranch(draft: Draft, ref: string, id: string): Draft {
  const parent = { step: id };
  const plan = { ...draft.plan, creations: [...(draft.plan.creations ?? []), { ref, to: parent }] };
  const node: BranchNode = { kind: 'branch', id: branchNodeId(ref), parent, ref };
  return new DraftGraph({ ...draft, plan }).putAbove(node, id).toDraft();
}

export function moveBranchTo(draft: Draft, branch: BranchNode, commitId: string): Edited {
  return checked(new DraftGraph(draft).putAbove(branch, commitId).toDraft(), draft);
}

/** For a branch that the plan would have made. It leaves the draft. */
export function cancelBranch(draft: Draft, { id, ref }: BranchNode): Edited {
  const plan = { ...draft.plan, creations: withoutBranch(draft.plan.creations, ref) };
  return checked(new DraftGraph({ ...draft, plan }).remove(id).toDraft(), draft);
}

/** The branch stays in the draft, as one to delete. `settings` remove its own. */
export function deleteBranch(draft: Draft, { ref }: BranchNode, settings: readonly SettingChange[]): Edited {
  const { plan } = draft;
  const changes = {
    moves: withoutBranch(plan.moves, ref),
    deletions: [...(plan.deletions ?? []), ...withBranch(plan.moves, ref)],
    settings: [...(plan.settings ?? []).filter(({ key }) => branchOfSetting(key) !== ref), ...settings],
  };
  return checked({ ...draft, plan: { ...plan, ...changes } }, draft);
}

/** Takes a deletion back. */
export function keepBranch(draft: Draft, { ref }: BranchNode): Draft {
  const { plan } = draft;
  const changes = {
    moves: [...plan.moves, ...withBranch(plan.deletions, ref)],
    deletions: withoutBranch(plan.deletions, ref),
    settings: plan.settings?.filter(({ key }) => branchOfSetting(key) !== ref),
  };
  return { ...draft, plan: { ...plan, ...changes } };
}
