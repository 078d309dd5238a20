/** A sync deletes the branches that its forecast found merged. What the user did at a stop can prove that wrong. */
import { unsafeDeletions } from '../check/deletions.ts';
import { branchEnds, stepsBeneath } from '../model/plan.ts';
import { branchOfSetting, shortRefName } from '../model/refs.ts';
import { updatesOf, type Job } from '../storage/job.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A commit that was skipped, or emptied by a resolution, was given up and not merged. */
function conflictedBranches({ plan, results, resolutions }: Job): Set<string> {
  const resolved = new Set(resolutions.map(({ commit }) => commit));
  const steps = plan.steps.filter(({ id, commit }) => results.get(id)?.reason === 'skipped' || resolved.has(commit));
  return new Set(steps.map(({ branch }) => branch));
}

/** Such a branch stays, so that the work done at the stops is not refused at the end. */
export async function keepingUnmergedBranches(ws: Workspace, job: Job): Promise<Job> {
  const { plan, results } = job;
  const { deletions = [], merged = [], settings = [] } = plan;
  const mergedRefs = new Set(merged);
  const pruned = deletions.filter(({ ref }) => mergedRefs.has(ref));
  const unsafe = new Set(await unsafeDeletions(ws, pruned, results, updatesOf(job)));
  const conflicted = conflictedBranches(job);
  const kept = pruned.filter((deletion) => unsafe.has(deletion) || conflicted.has(shortRefName(deletion.ref)));
  if (kept.length === 0) return job;
  const isKept = (name: string | undefined): boolean => kept.some(({ ref }) => ref === name);
  const remaining = deletions.filter(({ ref }) => !isKept(ref));
  const warnings = kept.map(({ ref }) => `${shortRefName(ref)} no longer proves to be merged, so it is not deleted`);
  return {
    ...job,
    plan: {
      ...plan,
      moves: plan.isByMerging ? plan.moves : [...plan.moves, ...kept],
      deletions: remaining,
      steps: plan.isByMerging ? stepsBeneath(plan.steps, branchEnds({ ...plan, deletions: remaining })) : plan.steps,
      merged: merged.filter((ref) => !isKept(ref)),
      settings: settings.filter(({ key }) => !isKept(branchOfSetting(key))),
      warnings: [...plan.warnings, ...warnings],
    },
  };
}
