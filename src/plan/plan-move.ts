/** Plans that put a branch somewhere else in the stacks. */
import type { SettingChange } from '../model/effects.ts';
import { ReplantError } from '../model/errors.ts';
import type { Plan } from '../model/plan.ts';
import type { Watch } from '../model/progress.ts';
import { shortRefName } from '../model/refs.ts';
import type { StackBranch } from '../stack/branch-graph.ts';
import { parentRecord } from '../stack/recorded-parents.ts';
import type { Survey } from '../stack/survey.ts';
import { findUpstream } from '../stack/upstream.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { childrenOf, parentOf, refOfParent, Reshaping, tipOfParent, withDescendants, type Parent } from './reshape.ts';

export function targetOf(parent: Parent): Plan['target'] {
  const oid = tipOfParent(parent);
  return { name: shortRefName(refOfParent(parent)?.name ?? oid), oid };
}

/** Only the records that say something new. */
export function recordsOf({ recorded }: Survey, parents: ReadonlyMap<StackBranch, Parent>): SettingChange[] {
  return [...parents]
    .filter(([{ ref }, parent]) => recorded.get(ref.name)?.name !== refOfParent(parent)?.name)
    .map(([{ ref }, parent]) => parentRecord(ref.name, refOfParent(parent)));
}

export async function planMove(
  ws: Workspace,
  survey: Survey,
  { branch, parent }: { branch: StackBranch; parent: Parent },
  watch: Watch,
): Promise<Plan> {
  const name = shortRefName(branch.ref.name);
  const target = targetOf(parent);
  const moving = withDescendants(survey, branch);
  if ('branch' in parent && parent.branch === branch)
    throw new ReplantError(`${name} cannot be its own parent`, 'Name another branch.');
  if ('branch' in parent && moving.includes(parent.branch)) {
    throw new ReplantError(
      `${name} cannot go on ${target.name}, which stands on it`,
      `To reorder them: ${shellLine(['git', 'replant', 'move', target.name, '--below', name])}`,
    );
  }
  const own = new Set(moving.flatMap((each) => survey.ownCommits(each)));
  const graph = new Map([...survey.branchGraph.graph].filter(([commit]) => own.has(commit)));
  const upstream = await findUpstream(ws, graph, target.oid, watch);
  const parents = new Map([[branch, parent]]);
  const plan = await new Reshaping(ws, survey, parents, upstream.matches).plan(target);
  return {
    ...plan,
    settings: recordsOf(survey, parents),
    warnings: [...plan.warnings, ...upstream.warnings.map(({ text }) => text)],
  };
}

export async function planMoveBelow(
  ws: Workspace,
  survey: Survey,
  { branch, other }: { branch: StackBranch; other: StackBranch },
): Promise<Plan> {
  if (branch === other)
    throw new ReplantError(`${shortRefName(branch.ref.name)} cannot go below itself`, 'Name another branch.');
  const oldParent = await parentOf(ws, survey, branch);
  const parents = new Map(childrenOf(survey, branch).map((child) => [child, oldParent]));
  const newParent = parents.get(other) ?? (await parentOf(ws, survey, other));
  parents.set(branch, newParent).set(other, { branch });
  const plan = await new Reshaping(ws, survey, parents).plan(targetOf(newParent));
  return { ...plan, settings: recordsOf(survey, parents) };
}
