/** What the messages in a branch's reflog say that plain git did. */

export type GitAction = 'rebase' | 'reset' | 'amend' | 'delete' | 'other';

export interface Described {
  action: GitAction;
  title: string;
}

/** `git rebase --update-refs` writes this for each branch other than the one that it was started on. */
export const UPDATED_BY_REBASE = 'rewritten during rebase';

/** Plain commits, the start of a branch, and this program's own moves, which its log has. */
const UNLISTED =
  /^(?:commit(?: \(initial\))?:|branch: Created from |Branch: |clone: |replant(?::| \(start\)))|: storing (?:head|ref)$/;

const REBASE_FINISH = /^(.*) \(finish\): \S+ onto (\w+)$/;

type Wording = (branch: string, detail: string) => string;

/** The first pattern that fits counts. Its group is the detail. */
const KNOWN: readonly (readonly [RegExp, GitAction, Wording])[] = [
  [/^reset: moving to (.*)/, 'reset', (branch, target) => `git reset: ${branch} to ${target}`],
  [/^commit \(amend\): ?(.*)/, 'amend', (branch, subject) => `git commit --amend: "${subject}" on ${branch}`],
  [/^commit \(merge\): ?(.*)/, 'other', (branch, subject) => `git merge: "${subject}" on ${branch}`],
  [/^merge (.*?): /, 'other', (branch, merged) => `git merge: ${merged} into ${branch}`],
  [/^pull\b/, 'other', (branch) => `git pull: ${branch}`],
  [/^fetch\b/, 'other', (branch) => `git fetch: into ${branch}`],
  [/^cherry-pick: fast-forward$/, 'other', (branch) => `git cherry-pick: fast-forward of ${branch}`],
  [
    /^(?:cherry-pick|commit \(cherry-pick\)): ?(.*)/,
    'other',
    (branch, subject) => `git cherry-pick: "${subject}" on ${branch}`,
  ],
  [/^revert: ?(.*)/, 'other', (branch, subject) => `git revert: ${subject} on ${branch}`],
  [/^am: ?(.*)/, 'other', (branch, subject) => `git am: "${subject}" on ${branch}`],
  [/^branch: Reset to (.*)/, 'other', (branch, target) => `git branch -f: ${branch} to ${target}`],
  [/^rebase\b|^rewritten during rebase$/, 'rebase', (branch) => `git rebase: ${branch}`],
];

export function isListed(message: string): boolean {
  return !UNLISTED.test(message);
}

export function endsRebase(message: string): boolean {
  return REBASE_FINISH.test(message);
}

/** Whether git writes this message only for a branch that exists already. */
export function movesExistingBranch(message: string): boolean {
  return isListed(message) && KNOWN.some(([pattern]) => pattern.test(message));
}

function withShortIds(text: string): string {
  return text.replace(/\b([0-9a-f]{7})[0-9a-f]{33,57}\b/g, '$1');
}

/** What only HEAD's reflog says of a rebase. */
export interface RebaseStart {
  isPull: boolean;
  /** The new base, as the user wrote it. */
  ontoName: string;
}

export function describeMove(branch: string, message: string, start?: RebaseStart): Described {
  const [, command, onto] = REBASE_FINISH.exec(message) ?? [];
  if (command !== undefined) {
    const name = start?.isPull || command.startsWith('pull') ? 'git pull --rebase' : 'git rebase';
    return { action: 'rebase', title: withShortIds(`${name}: ${branch} onto ${start?.ontoName ?? onto}`) };
  }
  for (const [pattern, action, wording] of KNOWN) {
    const match = pattern.exec(message);
    if (match) return { action, title: withShortIds(wording(branch, match[1] ?? '')) };
  }
  return { action: 'other', title: withShortIds(`git moved ${branch}${message && `: ${message}`}`) };
}
