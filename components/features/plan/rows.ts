/** A draft as the rows of the plan editor, newest first. */
import { inOrder, nodeAt, parentsOf, type CommitNode, type Draft } from '../../../src/plan/edit/draft.ts';
import { addTo } from '../../../src/model/lists.ts';
import { isSuperseded, type Position } from '../../../src/model/plan.ts';
import { shortRefName } from '../../../src/model/refs.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import { laneRows, type LaneRow } from '../../widgets/text/lanes.ts';

const BASE = 'the base';

export interface PlanRow {
  node: CommitNode;
  /** The branches that end here. */
  labels: string[];
  lanes: LaneRow;
}

export interface PlanRows {
  rows: PlanRow[];
  /** Branches that have no commit left. */
  atBase: string[];
}

export function planRows(draft: Draft, symbols: Symbols): PlanRows {
  const order = inOrder(draft);
  const commitOf = new Map<string, string>();
  const labels = new Map<string, string[]>();
  const commitAt = (position: Position): string | undefined => commitOf.get(nodeAt(draft, position)?.id ?? '');
  for (const node of order) {
    const commit = node.kind === 'commit' ? node.id : (commitAt(node.parent) ?? BASE);
    commitOf.set(node.id, commit);
    if (node.kind === 'branch') addTo(labels, commit, shortRefName(node.ref));
  }
  const commits = order.filter((node) => node.kind === 'commit').reverse();
  const graph = commits.map((node) => ({
    id: node.id,
    parents: parentsOf(node).map((parent, n) => commitAt(parent) ?? (n ? '' : BASE)),
  }));
  const lanes = laneRows([...graph, { id: BASE, parents: [] }], symbols);
  const rows = commits.flatMap((node, n) =>
    lanes[n] ? [{ node, labels: labels.get(node.id) ?? [], lanes: lanes[n] }] : [],
  );
  return { rows, atBase: labels.get(BASE) ?? [] };
}

export function actionWord({ action, message, step }: CommitNode): string {
  if (action !== 'pick') return action;
  if (isSuperseded(step) || step.kind === 'flatten') return 'drop';
  if (message !== undefined) return 'reword';
  return 'trees' in step && step.trees ? 'part' : step.kind;
}

export function shownSubject({ message, step, action }: CommitNode): string {
  return message === undefined || action === 'squash' ? step.subject : (message.split('\n', 1)[0] ?? '');
}
