/** A sync deletes the branches that its forecast found merged. What the user did at a stop can prove that wrong. */
import { unsafeDeletions } from '../check/deletions.ts';
import { branchEnds, stepsBeneath, type Move } from '../model/plan.ts';
import { branchOfSetting, shortRefName } from '../model/refs.ts';
import { updatesOf, type Job } from '../storage/job.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A commit that was skipped, or emptied by a resolution, was given up and not merged. */
function hasConflicted({ plan, results, resolutions }: Job, { ref }: Move): boolean {
  return plan.steps
    .filter(({ branch }) => branch === shortRefName(ref))
    .some(
      ({ id, commit }) => results.get(id)?.reason === 'skipped' || resolutions.some((each) => each.commit === commit),
    );
}

/** Such a branch stays, so that the work done at the stops is not refused at the end. */
export async function keepingUnmergedBranches(ws: Workspace, job: Job): Promise<Job> {
  const { plan, results } = job;
  const { deletions = [], merged = [], settings = [] } = plan;
  const pruned = deletions.filter(({ ref }) => merged.includes(ref));
  const unsafe = await unsafeDeletions(ws, pruned, results, updatesOf(job));
  const kept = pruned.filter((deletion) => unsafe.includes(deletion) || hasConflicted(job, deletion));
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
