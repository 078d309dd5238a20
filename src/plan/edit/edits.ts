/** Edits of a draft. Each gives a new draft, or says in a sentence why it cannot be made. */
import { beneath, childrenOf, commitNode, inOrder, isFold } from './draft.ts';
import { checked } from './checks.ts';
import { DraftGraph } from './draft-graph.ts';
import type { DraftAction, CommitNode, CommitPart, Draft, DraftNode } from './draft.ts';
import type { Oid } from '../../model/objects.ts';
import { asPick, isSuperseded, type Step } from '../../model/plan.ts';

export type Edited = Draft | string;

function withNodes(draft: Draft, ...changed: DraftNode[]): Draft {
  const nodes = new Map(draft.nodes);
  for (const node of changed) nodes.set(node.id, node);
  return { ...draft, nodes };
}

function takenOut(draft: Draft, node: CommitNode): Draft {
  return new DraftGraph(draft).remove(node.id).toDraft();
}

function putAbove(draft: Draft, node: CommitNode, id: string): Draft {
  return new DraftGraph(draft).putAbove(node, id).toDraft();
}

function withAction(node: CommitNode, action: DraftAction): CommitNode | string {
  const { step } = node;
  if (step.isUncommitted && action !== 'drop' && action !== 'fixup') return 'staged changes can only be folded in';
  if (step.kind === 'flatten') return '--linearize removes this merge';
  if (isFold({ ...node, action }) && step.kind !== 'pick' && !isSuperseded(step))
    return `a ${step.kind} cannot be folded into another commit`;
  const wanted = isSuperseded(step) && action !== 'drop' ? asPick(step) : step;
  const message = isFold(node) === isFold({ ...node, action }) ? node.message : undefined;
  return { ...node, action, step: wanted, message };
}

/** The id of one node, or those of several. An edit is made to all of them or to none. */
export type Ids = string | readonly string[];

export function setAction(draft: Draft, ids: Ids, action: DraftAction): Edited {
  const nodes = new Map(draft.nodes);
  for (const id of [ids].flat()) {
    const changed = withAction(commitNode(draft, id), action);
    if (typeof changed === 'string') return changed;
    nodes.set(id, changed);
  }
  return checked({ ...draft, nodes }, draft);
}

export function reword(draft: Draft, id: string, message: string): Draft {
  return withNodes(draft, { ...commitNode(draft, id), message });
}

function lowestFirst(draft: Draft, ids: Ids): DraftNode[] {
  const wanted = new Set([ids].flat());
  return inOrder(draft).filter(({ id }) => wanted.has(id));
}

/** `move` gives the reason where a node cannot be moved. */
function moveEach(
  draft: Draft,
  nodes: readonly DraftNode[],
  move: (graph: DraftGraph, node: DraftNode) => string | undefined,
): Edited {
  const graph = new DraftGraph(draft);
  for (const node of nodes) {
    const isMerge = node.kind === 'commit' && (node.step.kind === 'merge' || node.step.kind === 'flatten');
    const refusal = isMerge ? 'a merge stays where it is; --linearize flattens merges' : move(graph, node);
    if (refusal) return refusal;
  }
  return checked(graph.toDraft(), draft);
}

export function moveDown(draft: Draft, ids: Ids): Edited {
  return moveEach(draft, lowestFirst(draft, ids), (graph, node) => {
    const below = graph.parentOf(node.id);
    if (!below) return node.kind === 'branch' ? 'it is already at the base' : 'it is already the first commit';
    graph.putBelow(node, below.id);
  });
}

export function moveUp(draft: Draft, ids: Ids): Edited {
  return moveEach(draft, lowestFirst(draft, ids).reverse(), (graph, node) => {
    const [child, another] = graph.childrenOf(node.id);
    if (another) return 'several branches start here; use "move to" and choose one';
    const leavesEveryBranch = !child || (child.kind === 'branch' && graph.childrenOf(child.id).length === 0);
    if (node.kind === 'commit' && leavesEveryBranch) return 'it is already the last commit';
    if (!child) return 'it is already at the top';
    graph.putAbove(node, child.id);
  });
}

/** Makes them the last commits of that branch, in the order that they have. */
export function moveToBranch(draft: Draft, ids: Ids, branchId: string): Edited {
  return moveEach(draft, lowestFirst(draft, ids), (graph, node) => void graph.putBelow(node, branchId));
}

/** `first` becomes the lower commit, and `rest` the upper. */
export function split(draft: Draft, id: string, first: CommitPart, rest: CommitPart): Edited {
  const node = commitNode(draft, id);
  if (node.step.kind !== 'pick' || node.step.isUncommitted) return 'only an ordinary commit can be split';
  if (!first.paths.length || !rest.paths.length) return 'each part needs at least one file';
  const lower = { ...node, step: { ...node.step, trees: first.trees }, partPaths: first.paths };
  const upperId = `${node.step.commit}/${draft.nodes.size}`;
  const upper = { ...node, id: upperId, step: { ...node.step, id: upperId, trees: rest.trees }, partPaths: rest.paths };
  return putAbove(withNodes(draft, lower), upper, id);
}

/** Above the folds that the target has already. */
function foldInto(draft: Draft, node: CommitNode, target: string): Draft {
  let top = target;
  for (;;) {
    const [child, another] = childrenOf(draft, top);
    if (another || child?.kind !== 'commit' || !isFold(child) || child.id === node.id)
      return putAbove(draft, node, top);
    top = child.id;
  }
}

function withoutUncommitted(original: Draft): Draft {
  let draft = original;
  for (const node of original.nodes.values()) {
    if (node.kind === 'commit' && node.step.isUncommitted) draft = takenOut(draft, commitNode(draft, node.id));
  }
  return draft;
}

/** `carrier` is a commit on `head` whose tree is the index. It replaces any uncommitted changes that the draft has. */
export function foldStaged(draft: Draft, target: string, staged: { carrier: Oid; head: Oid; tree: Oid }): Edited {
  const { step, action } = commitNode(draft, target);
  if (action === 'drop' || isSuperseded(step) || step.kind === 'flatten') return 'that commit is being dropped';
  if (step.isUncommitted) return draft;
  const id = staged.carrier;
  const parent = { step: target };
  const own: Step = {
    kind: 'pick',
    id,
    commit: staged.carrier,
    from: staged.head,
    subject: 'staged changes',
    branch: '',
    onto: parent,
    isUncommitted: true,
  };
  const node: CommitNode = { kind: 'commit', id, parent, others: [], step: own, action: 'fixup', text: '' };
  return { ...foldInto(withoutUncommitted(draft), node, target), plan: { ...draft.plan, absorbs: staged.tree } };
}

const FOLD_PREFIX = /^(fixup|squash|amend)! +(?:(?:fixup|squash|amend)! +)*(.*)$/s;

/** Finds each target as git does: by its subject, by its id, or by the start of its subject. */
export function autosquash(original: Draft): Draft {
  let draft = original;
  for (const node of inOrder(original)) {
    if (node.kind !== 'commit' || node.step.kind !== 'pick' || node.action !== 'pick') continue;
    const [, action, wanted] = FOLD_PREFIX.exec(node.step.subject) ?? [];
    if (!wanted) continue;
    const earlier = [...beneath(original, node)]
      .reverse()
      .filter(
        (each): each is CommitNode =>
          each.kind === 'commit' && (each.step.kind === 'pick' || each.step.kind === 'merge'),
      );
    const target =
      earlier.find(({ step }) => step.subject === wanted) ??
      earlier.find(({ step }) => /^[0-9a-f]{4,}$/.test(wanted) && step.commit.startsWith(wanted)) ??
      earlier.find(({ step }) => step.subject.startsWith(wanted));
    if (target) draft = foldInto(draft, { ...commitNode(draft, node.id), action: action as DraftAction }, target.id);
  }
  return draft;
}
