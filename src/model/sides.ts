/** What the sides of a step's merge are called. Never "ours" and "theirs". */
import { printable } from '../text/display.ts';
import type { Side, Sides } from './merge.ts';
import { describeCommit, shortOid, type Oid } from './objects.ts';
import type { Plan, Step } from './plan.ts';

const LONGEST_SUBJECT_IN_LABEL = 60;

export const SIDES = ['onto', 'commit'] as const;
export const STAGE_OF = { onto: 2, commit: 3 } as const;

export function opposite(side: Side): Side {
  return side === 'onto' ? 'commit' : 'onto';
}

/** For sentences. */
export function sideNames(plan: Plan, step: Step): Sides<string> {
  const commit = describeCommit({ oid: step.commit, subject: step.subject });
  const base = 'before either';
  if (step.kind === 'new-merge') return { base, onto: step.branch, commit: step.sourceName };
  if (step.kind === 'merge') return { base, onto: step.branch, commit: `the side that ${commit} merges` };
  const onto = step.ontoName ?? (plan.mode === 'edit' ? `${step.branch} so far` : plan.target.name);
  return { base, onto, commit: step.kind === 'revert' ? `the revert of ${commit}` : commit };
}

/** For conflict markers. An old merge and its rebuilt copy get the same ones, so that they can be compared. */
export function markerLabels(plan: Plan, step: Step, onto: Oid): Sides<string> {
  const id = shortOid(step.commit);
  const commit = `${id} (${printable([...step.subject].slice(0, LONGEST_SUBJECT_IN_LABEL).join(''))})`;
  const name = printable(sideNames(plan, step).onto);
  if (step.kind === 'merge')
    return { base: 'common ancestor', onto: `${name} (before ${id})`, commit: `merged by ${commit}` };
  const head = `${name} (${shortOid(onto)})`;
  if (step.kind === 'new-merge') return { base: 'common ancestor', onto: head, commit: printable(step.sourceName) };
  return step.kind === 'revert'
    ? { base: commit, onto: head, commit: `revert of ${commit}` }
    : { base: `parent of ${id}`, onto: head, commit };
}
