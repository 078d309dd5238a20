import type { Plan } from '../model/plan.ts';
import { shortRefName } from '../model/refs.ts';
import type { PlanOptions } from '../model/request.ts';
import type { Growth } from '../stack/forest.ts';
import type { Survey } from '../stack/survey.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { StackLayout } from './stack-layout.ts';

/** The branches whose parent has moved on, and all that stand on those. */
export function strayBranches({ topics, footings }: Survey): Set<Growth> {
  const stray = new Set<Growth>();
  for (const topic of topics) {
    const footing = footings.get(topic.ref.name);
    if (footing && (footing.fork !== footing.parent.ref.oid || stray.has(footing.parent))) stray.add(topic);
  }
  return stray;
}

export async function planRestack(ws: Workspace, survey: Survey, options: PlanOptions): Promise<Plan> {
  const stray = strayBranches(survey);
  const layout = new StackLayout(survey);
  for (const topic of survey.topics) {
    if (stray.has(topic)) layout.place(topic);
    else layout.pin(topic);
  }
  const [first] = stray;
  const parent = first && survey.footings.get(first.ref.name)?.parent.ref;
  return {
    mode: 'onto',
    target: parent
      ? { name: shortRefName(parent.name), oid: parent.oid }
      : { name: 'nothing', oid: ws.store.beforeRoot },
    steps: await layout.list.withSubjects(ws.store),
    moves: [...layout.ends].flatMap(([branch, to]) =>
      stray.has(branch) ? [{ ref: branch.ref.name, old: branch.ref.oid, to }] : [],
    ),
    empty: options.empty ?? 'drop',
    strategyOptions: options.strategyOptions ?? [],
    warnings: [],
  };
}
