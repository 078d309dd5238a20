import type { MergeResult } from './merge.ts';
import type { Oid } from './objects.ts';
import type { Position, Step, StepId } from './plan.ts';

export type CommitResult =
  'picked' | 'unchanged' | 'empty' | 'upstream' | 'dropped' | 'squashed' | 'conflict' | 'blocked';

export interface StepResult {
  result: CommitResult;
  /** The commit that later steps build on. Past a conflict, a stand-in that is never published. */
  at: Oid;
  /** Why the commit is gone, where the result alone does not say. */
  reason?: string;
  warning?: string;
}

export type StepResults = Map<StepId, StepResult>;

/** A step that needs a person, or a checkout. */
export interface Halt {
  step: Step;
  reason: 'conflict' | 'empty' | 'pause' | 'exec';
  /** The commits that the step builds on, the first parent first. */
  parents: Oid[];
  merge: MergeResult;
  /** Why a commit that the plan meant to drop is being replayed. */
  warning?: string;
}

/** What replaying a plan in memory came to. */
export interface Outcome {
  results: StepResults;
  /** A forecast lists every conflict. A real run ends at its first halt. */
  halts: Halt[];
}

export function madeCommit({ result }: StepResult): boolean {
  return result === 'picked' || result === 'unchanged' || result === 'squashed';
}

/** Undefined until the step has run. */
export function commitAt(results: StepResults, position: Position): Oid | undefined {
  return 'step' in position ? results.get(position.step)?.at : position.commit;
}
