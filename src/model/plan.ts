import type { CommitSummary, Oid } from './objects.ts';
import type { EmptyPolicy, ReplayMode } from './request.ts';

/** Unique in a plan. The commit's id, with a suffix where one commit feeds several steps. */
export type StepId = string;

/** A place in the new history: a commit that exists already, or wherever a step ends up. */
export type Position = { commit: Oid } | { step: StepId };

export interface StepBase {
  id: StepId;
  commit: Oid;
  subject: string;
  /** The branch on whose behalf the step runs, for people to read. */
  branch: string;
  /** The new first parent. */
  onto: Position;
  /** What the step's branch is being put on, where that is not the plan's target. */
  ontoName?: string;
}

export interface Change {
  /** The parent that the change is measured from; null for a root. */
  from: Oid | null;
  /** For a part of a split commit: the paths that it takes. */
  only?: string[];
  /** In place of the commit's own message. */
  message?: string;
}

export type StepDetail =
  | ({ kind: 'pick' } & Change)
  /** Adds the change to the commit that the step beneath it made, as a squash or a fixup does. */
  | ({ kind: 'fold' } & Change)
  | { kind: 'revert'; from: Oid | null }
  /** Rebuilds a merge of `oldParents` as a merge of `onto` and `others`. */
  | { kind: 'merge'; oldParents: Oid[]; others: Position[]; message?: string }
  /** A merge that --linearize removes. */
  | { kind: 'flatten'; oldParents: Oid[] }
  /** A commit whose change the new base already has. */
  | { kind: 'upstream'; from: Oid | null; match: CommitSummary }
  | { kind: 'drop' }
  /** Stops with the commit beneath it checked out, for the user to change. */
  | { kind: 'pause' }
  | { kind: 'exec'; command: string };

export type Step = StepBase & StepDetail;
export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;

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
  /** The tree of staged changes that the plan turns into history. They then no longer count as uncommitted. */
  absorbs?: Oid;
  /** Tips of remote branches whose commits the plan takes in. A push may then replace them. */
  takesIn?: Oid[];
}

/** The id of the step that folds staged changes in. Its commit only carries them, and is nobody's. */
export const STAGED_STEP = 'staged';

export function positionsBeneath(step: Step): Position[] {
  return step.kind === 'merge' ? [step.onto, ...step.others] : [step.onto];
}

export function positionKey(position: Position): string {
  return 'step' in position ? `step ${position.step}` : position.commit;
}

/** Pauses and commands act on a commit; every other step stands for one. */
export function standsForCommit(step: Step): boolean {
  return step.kind !== 'pause' && step.kind !== 'exec' && step.id !== STAGED_STEP;
}

/** The steps that these positions are built from, in the plan's order. */
export function stepsBeneath(steps: readonly Step[], positions: readonly Position[]): Step[] {
  const needed = new Set(positions.map(positionKey));
  const found: Step[] = [];
  for (const step of steps.toReversed()) {
    if (!needed.has(positionKey({ step: step.id }))) continue;
    found.push(step);
    for (const position of positionsBeneath(step)) needed.add(positionKey(position));
  }
  return found.reverse();
}
