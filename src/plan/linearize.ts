/** Steps that put a history into one line. */
import { listCommits } from '../git/history.ts';
import { parentsFirst, type CommitGraph } from '../model/graph.ts';
import type { Oid } from '../model/objects.ts';
import type { Position, StepDetail } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { detailOf, type Goal, type ShapeOptions } from './keep-shape.ts';
import type { Selection } from './selection.ts';
import type { StepList } from './steps.ts';

/** A merge whose side a filter left out becomes an ordinary commit, so that the side's work stays in the branch. */
async function mergeDetail(ws: Workspace, selection: Selection, parents: Oid[]): Promise<StepDetail> {
  const { whole, selected, range, target } = selection;
  const [first = null, ...others] = parents;
  const isFilteredOut = (parent: Oid): boolean => whole.has(parent) && !selected.has(parent);
  if (parents.some(isFilteredOut))
    return { kind: 'pick', from: parents.find((parent) => selected.has(parent)) ?? first };
  if (!range.firstParent) return { kind: 'flatten', oldParents: parents };
  // A merge of what the new base already has leaves only its own edits.
  const news = await listCommits(ws.git, { tips: others, excluded: [target.oid], options: ['--max-count=1'] });
  return news.length ? { kind: 'pick', from: first } : detailOf(parents, undefined, (commit) => ({ commit }));
}

/** Gives the end of the line that holds every selected commit beneath the tips. */
export async function linearize(
  ws: Workspace,
  list: StepList,
  { selection, upstream, baseFor }: ShapeOptions,
  branch: string,
  tips: readonly Oid[],
): Promise<Position> {
  const { whole, selected } = selection;
  const commits = parentsFirst(whole, tips, (oid) => selected.has(oid));
  let at = baseFor(whole.get(commits[0] ?? '')?.[0]);
  for (const commit of commits) {
    const parents = whole.get(commit) ?? [];
    const match = upstream.get(commit);
    const detail =
      parents.length > 1 && !match
        ? await mergeDetail(ws, selection, parents)
        : detailOf(parents.slice(0, 1), match, () => at);
    at = list.add(commit, branch, at, detail);
  }
  return at;
}

/** How many commits of the graph the tip has. Branches of one stack share the count of their straight part. */
function sizeOf(graph: CommitGraph, tip: Oid, known: Map<Oid, number>): number {
  const straight: Oid[] = [];
  let bottom = tip;
  while (!known.has(bottom)) {
    const [parent, second] = graph.get(bottom) ?? [];
    if (parent && !second) {
      straight.push(bottom);
      bottom = parent;
    } else known.set(bottom, parentsFirst(graph, [bottom]).length);
  }
  let size = known.get(bottom) ?? 0;
  for (const commit of straight.reverse()) known.set(commit, ++size);
  return size;
}

/** Smaller branches first, so that a shared commit is counted under the lowest branch that has it. */
export function lowestFirst<T extends Goal>({ whole }: Selection, goals: readonly T[]): T[] {
  const known = new Map<Oid, number>();
  const sizes = new Map(goals.map((goal) => [goal, sizeOf(whole, goal.oid, known)]));
  return goals.toSorted((a, b) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0));
}
