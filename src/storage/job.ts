import type { Oid } from '../model/objects.ts';
import { commitAt, type StepResults } from '../model/outcome.ts';
import { standsForCommit, type Plan, type Step, type StepId } from '../model/plan.ts';
import type { RefUpdate } from '../model/refs.ts';
import type { RunOptions } from '../model/request.ts';
import type { Resolution, StandingSide } from '../model/resolution.ts';

/** How one stop ended: the conflicted merge, and what was committed for it. */
export interface StopResolution {
  commit: Oid;
  subject: string;
  conflicted: Oid;
  resolved: Oid;
}

/** A plan that is being carried out, and how far it has got. */
export interface Job {
  /** Says what the job does, as in "onto main". */
  title: string;
  plan: Plan;
  options: RunOptions;
  results: StepResults;
  resolutions: StopResolution[];
  /** What the user had decided in the forecast that they accepted. */
  resolvedAhead?: Resolution[];
  standingSides?: StandingSide[];
}

/** The commit that each step's change ended up in, once later folds and amendments are counted. */
export function finalCommits({ steps }: Plan, results: StepResults): Map<StepId, Oid> {
  const replaced = new Map<StepId, Oid>();
  const finals = new Map<StepId, Oid>();
  for (const step of steps.toReversed()) {
    const result = results.get(step.id);
    if (!result) continue;
    const later = replaced.get(step.id);
    const passesThrough = !standsForCommit(step) && result.result === 'unchanged';
    let replacement = passesThrough ? later : undefined;
    if (result.result === 'squashed') replacement = later ?? result.at;
    if (replacement && 'step' in step.onto) replaced.set(step.onto.step, replacement);
    if (['picked', 'unchanged', 'squashed'].includes(result.result)) finals.set(step.id, later ?? result.at);
  }
  return finals;
}

/** Old and new id of each commit that was copied. */
export function rewritesOf({ plan, results }: Pick<Job, 'plan' | 'results'>): [Oid, Oid][] {
  const finals = finalCommits(plan, results);
  const isCopy = (step: Step): boolean => standsForCommit(step) && step.kind !== 'revert' && step.kind !== 'new-merge';
  return plan.steps.filter(isCopy).flatMap(({ id, commit }): [Oid, Oid][] => {
    const final = finals.get(id);
    return final && final !== commit ? [[commit, final]] : [];
  });
}

/** The moves that change something, and the new branches. A detached HEAD is among them under the name HEAD. */
export function updatesOf({ plan, results }: Pick<Job, 'plan' | 'results'>): RefUpdate[] {
  const creations = (plan.creations ?? []).map((creation) => ({ ...creation, old: null }));
  const updates = [...plan.moves, ...creations].map(({ ref, old, to }) => ({
    ref,
    old,
    new: commitAt(results, to) ?? null,
  }));
  return updates.filter((update) => update.new !== update.old);
}

export function deletionsOf({ deletions = [] }: Plan): RefUpdate[] {
  return deletions.map(({ ref, old }) => ({ ref, old, new: null }));
}
