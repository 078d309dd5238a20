/** The names that a branch has had. `git branch -m` takes the reflog along, and notes the old name in it. */
import type { Ref } from '../model/refs.ts';
import type { ReflogEntry } from './reflog.ts';

/** Each name and value that the branch has had, newest first. A copy's past ends where it was made. */
export function pastNamesAndTips(branch: Ref, reflog: readonly ReflogEntry[]): Ref[] {
  const past = [branch];
  let { name } = branch;
  for (const { oid, message } of reflog) {
    past.push({ name, oid });
    if (/^Branch: copied /.test(message)) break;
    const [, earlier] = /^Branch: renamed (\S+) to \S+$/.exec(message) ?? [];
    if (earlier === undefined) continue;
    name = earlier;
    past.push({ name, oid });
  }
  return past;
}
