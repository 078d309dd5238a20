/** All that the package exports. Whatever is here stays in every later release. */

export interface Request {
  /** `onto` moves the range's branches; `advance` copies the range to the target branch; `revert` adds reverts to it. */
  mode: 'onto' | 'advance' | 'revert';
  target: string;
  /** Revisions and range options, as on the command line. With none, `onto` takes the current stack. */
  range?: readonly string[];
  contained?: boolean;
  except?: readonly string[];
  linearize?: boolean;
  empty?: 'drop' | 'keep';
  reapplyCherryPicks?: boolean;
  strategyOptions?: readonly string[];
}

export interface Progress {
  /** Such as `comparing`, `replaying` or `updating`. More may be added. */
  phase: string;
  /** Absent where a phase cannot be counted. */
  done?: number;
  total?: number;
}

export interface Watching {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

export interface Plan {
  readonly commits: readonly { oid: string; subject: string }[];
  /** The full names of the branches that may move. */
  readonly branches: readonly string[];
  readonly warnings: readonly string[];
}

export interface RefChange {
  ref: string;
  old: string | null;
  new: string | null;
}

export interface ReplayedCommit {
  old: string;
  new: string | null;
  subject: string;
  result: 'picked' | 'unchanged' | 'empty' | 'upstream' | 'dropped' | 'squashed' | 'conflict' | 'blocked';
}

export interface Conflict {
  commit: string;
  kind: string;
  paths: string[];
  hint: string;
}

export interface Replay {
  /** Only a clean replay has new ids, and can be published. */
  readonly clean: boolean;
  readonly refs: readonly RefChange[];
  readonly commits: readonly ReplayedCommit[];
  readonly conflicts: readonly Conflict[];
  readonly warnings: readonly string[];
}

export interface Published {
  readonly refs: readonly RefChange[];
  /** The id for `git replant undo`. Absent where nothing changed. */
  readonly operation: string | undefined;
  readonly warnings: readonly string[];
}

/** Calls take their turns, in the order in which they were made. */
export interface Repository {
  plan(request: Request, watching?: Watching): Promise<Plan>;
  /** Makes the new commits in memory. The repository does not change. */
  replay(plan: Plan, watching?: Watching): Promise<Replay>;
  /** Moves the branches in one transaction, with their worktrees, and writes the entry that undo needs. */
  publish(replay: Replay, options?: Watching & { autostash?: boolean }): Promise<Published>;
  /** Ends the git processes that were kept running. */
  close(): Promise<void>;
}

export function openRepository(
  directory: string,
  options?: { env?: Record<string, string | undefined> },
): Promise<Repository>;

/** Every failure is one of these. */
export class ReplantError extends Error {
  private constructor();
  /** What to do next. */
  readonly hint: string;
  /** What the command would exit with: 130 after an abort signal. */
  readonly exitCode: number;
}
