/** What `sync --merged` states. */
import { ReplantError } from '../model/errors.ts';
import type { StatedMerge } from '../model/pull-request.ts';
import { shortRefName } from '../model/refs.ts';
import type { Survey } from '../stack/survey.ts';

function refusal({ branchGraph }: Survey, ref: string): ReplantError {
  const name = shortRefName(ref);
  return branchGraph.protection.covers(ref)
    ? new ReplantError(
        `${name} is a protected branch, and sync never drops its commits`,
        'With --merged, name the branch that was merged, not the one that it was merged into.',
      )
    : new ReplantError(
        `${name} is held back by replant.except or --except, so it cannot lose its commits`,
        'Stop holding it back, or leave out --merged.',
      );
}

/** Each statement covers the branch's own commits as they are now, and none of its parent's. */
export function vouchFor(survey: Survey, refs: readonly string[]): Map<string, StatedMerge> {
  const merges = new Map<string, StatedMerge>();
  for (const name of refs) {
    const branch = survey.topics.find(({ ref }) => ref.name === name);
    if (!branch) throw refusal(survey, name);
    if (!branch.base) {
      throw new ReplantError(
        `there is no trunk that ${shortRefName(name)} could have been merged into`,
        'Name it with "git config replant.trunk <branch>".',
      );
    }
    const from = survey.links.get(name)?.fork;
    if (survey.ownCommits(branch).length) merges.set(name, { head: branch.ref.oid, ...(from ? { from } : {}) });
  }
  return merges;
}
