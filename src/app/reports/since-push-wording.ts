/** The words for what a branch has changed since its last push. `review` and the push screen use the same ones. */
import { shortOid } from '../../model/objects.ts';
import type { CommitSincePush, SincePush } from '../../model/since-push.ts';
import { count, listed } from '../../text/display.ts';

export function sincePushTitle({ branch, state, pushed }: SincePush): string {
  const since = `since its last push (${shortOid(pushed ?? '')})`;
  const states = {
    new: 'not pushed yet, so all of it is new',
    unchanged: `unchanged ${since}`,
    replayed: `only brought up to date ${since}`,
    changed: `changed ${since}`,
  };
  return `${branch}: ${states[state]}`;
}

/** The lines of one message that the other lacks. */
function linesOnlyIn(message: string, other: string): string[] {
  const known = new Set(other.split('\n'));
  return message.split('\n').filter((line) => line.trim() !== '' && !known.has(line));
}

function commitFacts(commit: CommitSincePush): string[] {
  const { change, subject, oldMessage = '', newMessage = '', isBeneath } = commit;
  const where = isBeneath ? ' (its base or a branch beneath has it now)' : '';
  return [
    `${change.padEnd(9)}${shortOid(commit.new ?? commit.old ?? '')} ${subject}${where}`,
    ...linesOnlyIn(oldMessage, newMessage).map((line) => `  was:   ${line}`),
    ...linesOnlyIn(newMessage, oldMessage).map((line) => `  now:   ${line}`),
  ];
}

/** What stands between the title and the patch, with the newest commit first. */
export function sincePushFacts({ unseen, commits, conflicts }: SincePush): string[] {
  const notTakenIn = `Left out: ${count(unseen, 'commit')} of the remote branch that this one has never had.`;
  const resolved = `What was pushed conflicts with today's base in ${listed(conflicts)}, so the diff starts from that conflict.`;
  return [
    ...(unseen ? [notTakenIn] : []),
    ...commits.toReversed().flatMap(commitFacts),
    ...(conflicts.length ? [resolved] : []),
  ];
}
