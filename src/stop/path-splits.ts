import type { Step } from '../model/plan.ts';
import { changeAtPaths } from '../replay/step-change.ts';
import type { Stop } from '../storage/stop-file.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Finishes the upgrade of a stop of version 1 or 2. Until then, each part of a split commit has the whole change. */
export async function withSplitsAsTrees({ store }: Workspace, { pathSplits, ...stop }: Stop): Promise<Stop> {
  if (!pathSplits) return stop;
  const withTrees = async (step: Step): Promise<Step> => {
    const paths = pathSplits.find((split) => split.step === step.id)?.paths;
    if (!paths || (step.kind !== 'pick' && step.kind !== 'fold')) return step;
    return { ...step, trees: await changeAtPaths(store, step, paths) };
  };
  return {
    ...stop,
    plan: { ...stop.plan, steps: await Promise.all(stop.plan.steps.map(withTrees)) },
    halt: { ...stop.halt, step: await withTrees(stop.halt.step) },
  };
}
