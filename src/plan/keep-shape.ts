/** Steps that keep the shape of the history. */
import { listCommits } from '../git/history.ts';
import { ReplantError } from '../model/errors.ts';
import { parentsFirst } from '../model/graph.ts';
import { describeCommit, shortOid, type Oid } from '../model/objects.ts';
import type { Position, Step, StepDetail, UpstreamMatch } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Selection } from './selection.ts';
import { rewrittenCommits, type StepList } from './steps.ts';

/** A commit that a branch needs, with the name to show for it. */
export interface Goal {
  name: string;
  oid: Oid;
}

export interface ShapeOptions {
  selection: Selection;
  upstream: ReadonlyMap<Oid, UpstreamMatch>;
  /** Where a commit goes whose first parent is outside the range. */
  baseFor: (parent: Oid | undefined) => Position;
}

/** The step for a commit, given where its other parents now are. */
export function detailOf(
  parents: readonly Oid[],
  match: UpstreamMatch | undefined,
  place: (parent: Oid) => Position,
): StepDetail {
  const [from = null, ...others] = parents;
  if (match) return { kind: 'upstream', from, ...match, ...(others.length ? { others: others.map(place) } : {}) };
  return others.length
    ? { kind: 'merge', oldParents: [...parents], others: others.map(place) }
    : { kind: 'pick', from };
}

export function stepsKeepingShape(
  list: StepList,
  { selection, upstream, baseFor }: ShapeOptions,
  goals: readonly Goal[],
): void {
  const { whole, selected, offPath } = selection;
  const place = (parent: Oid): Position => list.placeOf(parent) ?? { commit: parent };
  for (const goal of goals) {
    for (const commit of parentsFirst(whole, [goal.oid], (oid) => selected.has(oid) && !list.placeOf(oid))) {
      const parents = whole.get(commit) ?? [];
      const [first] = parents;
      const stays = first !== undefined && (selected.has(first) || (parents.length > 1 && offPath.has(first)));
      list.add(
        commit,
        goal.name,
        stays ? place(first) : baseFor(first),
        detailOf(parents, upstream.get(commit), place),
      );
    }
  }
}

/** A parent that stays would bring the old copy of a rewritten commit back into the branch. */
export async function refuseStaleParents(
  ws: Workspace,
  { whole, range, target }: Selection,
  steps: readonly Step[],
): Promise<void> {
  const rewritten = rewrittenCommits(steps);
  for (const step of steps) {
    if (step.kind !== 'merge') continue;
    for (const position of [step.onto, ...step.others]) {
      if ('step' in position || position.commit === target.oid) continue;
      const history = range.excludeFirstParentOnly
        ? await listCommits(ws.git, { tips: [position.commit], excluded: [target.oid] })
        : parentsFirst(whole, [position.commit]);
      const stale = history.find((commit) => rewritten.has(commit));
      if (stale === undefined) continue;
      throw new ReplantError(
        `the merge ${describeCommit({ oid: step.commit, subject: step.subject })} keeps its parent ${describeCommit(await ws.store.summary(position.commit))}, ` +
          `which descends from ${shortOid(stale)}, a commit that this replay rewrites`,
        'Replay with no filter (no --first-parent or --ancestry-path), or flatten the merge with --linearize.',
      );
    }
  }
}
