import type { Oid } from './objects.ts';

/** A commit that differs from what was pushed, in more than its id. */
export interface CommitSincePush {
  /** `edited` makes another change than it did, and may have another message too. */
  change: 'added' | 'dropped' | 'reworded' | 'edited';
  old: Oid | null;
  new: Oid | null;
  subject: string;
  /** Present wherever the message has changed. */
  oldMessage?: string;
  newMessage?: string;
  /** It was dropped from the branch, but its base or a branch beneath has it. */
  isBeneath?: boolean;
}

/** What a branch has changed since its last push, without the movement of what it stands on. */
export interface SincePush {
  branch: string;
  /** `new` has no remote branch to compare with. `replayed` has other commit ids, for the same changes and messages. */
  state: 'new' | 'unchanged' | 'replayed' | 'changed';
  /** The last tip of the remote branch of which the branch has had every commit. */
  pushed: Oid | null;
  tip: Oid;
  /** How many commits the remote branch has that the branch has never had. They are not compared. */
  unseen: number;
  /** Oldest first, and the dropped ones before the others. */
  commits: CommitSincePush[];
  /** Where what was pushed conflicts with today's base. There, the patch starts from the conflict's markers. */
  conflicts: string[];
  patch: string;
}
