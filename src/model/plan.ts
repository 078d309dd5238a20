import type { CommitSummary, Oid } from './objects.ts';
import type { EmptyPolicy, ReplayMode } from './request.ts';

/** Unique in a plan. The commit's id, with a suffix where one commit feeds several steps. */
export type StepId = string;

/** A place in the new history: a commit that exists already, or wherever a step ends up. */
export type Position = { commit: Oid } | { step: StepId };

interface StepBase {
  id: StepId;
  commit: Oid;
  subject: string;
  /** The branch on whose behalf the step runs, for people to read. */
  branch: string;
  /** The new first parent. */
  onto: Position;
}

export type Step = StepBase &
  (
    | { kind: 'pick'; /** The parent that the change is measured from; null for a root. */ from: Oid | null }
    | { kind: 'revert'; from: Oid | null }
    /** Rebuilds a merge of `oldParents` as a merge of `onto` and `others`. */
    | { kind: 'merge'; oldParents: Oid[]; others: Position[] }
    /** A merge that --linearize removes. */
    | { kind: 'flatten'; oldParents: Oid[] }
    /** A commit whose change the new base already has. */
    | { kind: 'upstream'; match: CommitSummary }
  );

export interface Move {
  /** A branch's full name, or HEAD for a detached HEAD. */
  ref: string;
  old: Oid;
  to: Position;
}

/** Everything that a replay will do, as plain data. */
export interface Plan {
  mode: ReplayMode;
  target: { name: string; oid: Oid };
  /** Each step comes after the steps that it builds on. */
  steps: Step[];
  moves: Move[];
  empty: EmptyPolicy;
  strategyOptions: string[];
  warnings: string[];
}

export function positionsBeneath(step: Step): Position[] {
  return step.kind === 'merge' ? [step.onto, ...step.others] : [step.onto];
}
