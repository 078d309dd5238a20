/** Edits of a draft. Each gives a new draft, or says in a sentence why it cannot be made. */
import { beneath, childrenOf, commitNode, foldTarget, inOrder, isFold, nodeAt } from './draft.ts';
import type { DraftAction, CommitNode, CommitPart, Draft, DraftNode } from './draft.ts';
import type { Oid } from '../../model/objects.ts';
import { asPick, isSuperseded, type Position, type Step } from '../../model/plan.ts';

export type Edited = Draft | string;

function withNodes(draft: Draft, ...changed: DraftNode[]): Draft {
  const nodes = new Map(draft.nodes);
  for (const node of changed) nodes.set(node.id, node);
  return { ...draft, nodes };
}

/** Whatever stands on `id` stands on `to` instead. */
function rehang(draft: Draft, id: string, to: Position): Draft {
  const swap = (position: Position): Position => ('step' in position && position.step === id ? to : position);
  const children = childrenOf(draft, id).map((node) => ({
    ...node,
    parent: swap(node.parent),
    ...(node.kind === 'commit' ? { others: node.others.map(swap) } : {}),
  }));
  return withNodes(draft, ...children);
}

function takenOut(draft: Draft, node: CommitNode): Draft {
  const nodes = new Map(rehang(draft, node.id, node.parent).nodes);
  nodes.delete(node.id);
  return { ...draft, nodes };
}

/** Keeps the nodes' order, which decides the order of sibling branches. */
function inSameOrder(before: Draft, after: Draft): Draft {
  return withNodes(before, ...after.nodes.values());
}

function putAbove(draft: Draft, node: CommitNode, id: string): Draft {
  const without = draft.nodes.has(node.id) ? takenOut(draft, node) : draft;
  return inSameOrder(draft, withNodes(rehang(without, id, { step: node.id }), { ...node, parent: { step: id } }));
}

function putBelow(draft: Draft, node: CommitNode, id: string): Draft {
  const without = takenOut(draft, node);
  const upper = without.nodes.get(id);
  if (!upper) return draft;
  return inSameOrder(
    draft,
    withNodes(without, { ...node, parent: upper.parent }, { ...upper, parent: { step: node.id } }),
  );
}

function whyImmovable({ step }: CommitNode): string | undefined {
  return step.kind === 'merge' || step.kind === 'flatten'
    ? 'a merge stays where it is; --linearize flattens merges'
    : undefined;
}

/** A move or a drop must not leave a squash with nothing to go into. */
function checked(draft: Draft): Edited {
  const stranded = [...draft.nodes.values()].find(
    (node) => node.kind === 'commit' && isFold(node) && !foldTarget(draft, node),
  );
  return stranded?.kind === 'commit' ? `"${stranded.step.subject}" would have no commit beneath it to go into` : draft;
}

export function setAction(draft: Draft, id: string, action: DraftAction): Edited {
  const node = commitNode(draft, id);
  const { step } = node;
  if (step.isUncommitted && action !== 'drop' && action !== 'fixup') return 'staged changes can only be folded in';
  if (step.kind === 'flatten') return '--linearize removes this merge';
  if (isFold({ ...node, action }) && step.kind !== 'pick' && !isSuperseded(step))
    return `a ${step.kind} cannot be folded into another commit`;
  const wanted = isSuperseded(step) && action !== 'drop' ? asPick(step) : step;
  const message = isFold(node) === isFold({ ...node, action }) ? node.message : undefined;
  return checked(withNodes(draft, { ...node, action, step: wanted, message }));
}

export function reword(draft: Draft, id: string, message: string): Draft {
  return withNodes(draft, { ...commitNode(draft, id), message });
}

export function moveDown(draft: Draft, id: string): Edited {
  const node = commitNode(draft, id);
  const below = nodeAt(draft, node.parent);
  return whyImmovable(node) ?? (below ? checked(putBelow(draft, node, below.id)) : 'it is already the first commit');
}

export function moveUp(draft: Draft, id: string): Edited {
  const node = commitNode(draft, id);
  const [child, another] = childrenOf(draft, id);
  if (another) return 'several branches start here; use "move to" and choose one';
  const leavesEveryBranch = !child || (child.kind === 'branch' && childrenOf(draft, child.id).length === 0);
  return (
    whyImmovable(node) ??
    (leavesEveryBranch ? 'it is already the last commit' : checked(putAbove(draft, node, child.id)))
  );
}

/** Makes it the last commit of that branch. */
export function moveToBranch(draft: Draft, id: string, branchId: string): Edited {
  const node = commitNode(draft, id);
  return whyImmovable(node) ?? checked(putBelow(draft, node, branchId));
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
