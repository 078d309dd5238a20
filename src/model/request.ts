export type ReplayMode = 'onto' | 'advance' | 'revert';

/** What to do with a commit that no longer changes anything. */
export type EmptyPolicy = 'drop' | 'keep' | 'stop';

/** What the user asked for, before any revision is looked up. The wizard and the command line both build one. */
export interface ReplayRequest {
  mode: ReplayMode;
  /** The new base, or the branch to advance or to add reverts to. */
  target: string;
  /** Revisions and range options as `git rev-list` takes them, in order. Empty means the current stack. */
  range: string[];
  /** Also move the branches in the middle of the range. Unset follows rebase.updateRefs. */
  contained?: boolean;
  /** Globs of branches to hold back. */
  except?: string[];
  linearize?: boolean;
  empty?: EmptyPolicy;
  reapplyCherryPicks?: boolean;
  strategyOptions?: string[];
}
