import type { MergeResult } from './merge.ts';
import type { Oid } from './objects.ts';
import type { Position, Step, StepId } from './plan.ts';
import type { ResolvedMerge } from './resolution.ts';

export type CommitResult =
  'picked' | 'unchanged' | 'empty' | 'upstream' | 'dropped' | 'squashed' | 'conflict' | 'blocked';

export interface StepResult {
  result: CommitResult;
  /** The commit that later steps build on. Past a conflict, a stand-in that is never published. */
  at: Oid;
  /** Why the commit is gone, where the result alone does not say. */
  reason?: string;
  warning?: string;
  /** The conflicts that were resolved in memory, by their paths. */
  resolvedPaths?: string[];
}

export type StepResults = Map<StepId, StepResult>;

/** A step that needs a person, or a checkout. */
export interface Halt {
  step: Step;
  reason: 'conflict' | 'empty' | 'pause' | 'exec';
  /** The commits that the step builds on, the first parent first. */
  parents: Oid[];
  merge: MergeResult;
  /** Why a commit that the plan meant to drop is being replayed, or which sides were taken without asking. */
  warning?: string;
  /** The conflicts that `merge` no longer has because they were resolved in memory, and its tree while it had them. */
  resolved?: { paths: string[]; conflicted: Oid };
}

/** A step that would have halted, with all of its conflicts, and what was made of them in memory. */
export interface ResolvedHalt extends ResolvedMerge {
  halt: Halt;
}

/** Is asked about each conflicted merge, in the plan's order. Undefined where it resolves nothing. */
export interface Resolver {
  resolve(halt: Halt): Promise<ResolvedMerge | undefined>;
}

/** What replaying a plan in memory came to. */
export interface Outcome {
  results: StepResults;
  /** A forecast lists every conflict. A real run ends at its first halt. */
  halts: Halt[];
  /** A step that is resolved only in part is among the halts too. */
  resolved: ResolvedHalt[];
}

export function madeCommit({ result }: StepResult): boolean {
  return result === 'picked' || result === 'unchanged' || result === 'squashed';
}

/** Undefined until the step has run. */
export function commitAt(results: StepResults, position: Position): Oid | undefined {
  return 'step' in position ? results.get(position.step)?.at : position.commit;
}
