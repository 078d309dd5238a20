/**
 * A cut hands the lower commits of a branch to a new one. Its entry in the new branch's reflog is the only sign that
 * they are no longer the work of the branch on which they were made.
 */
import { shortOid, type Oid } from './objects.ts';

export function cutTitle(name: string, commit: Oid): string {
  return `branch create ${name} --at ${shortOid(commit)}`;
}

/** The commit at which the branch with this reflog was cut from another. */
export function cutCommitIn(reflog: readonly { oid: Oid; message: string }[]): Oid | undefined {
  return reflog.find(({ message }) => /^replant: (?:redo )?branch create \S+ --at /.test(message))?.oid;
}
