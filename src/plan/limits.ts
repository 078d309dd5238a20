import { ReplantError } from '../model/errors.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Every new object waits in memory until the end, and Node's heap has a ceiling. */
const MOST_COMMITS = 50_000;

/** The refusal for a replay of this many commits, if it gets one. */
export function tooManyCommits(ws: Workspace, commits: number): ReplantError | undefined {
  const setting = ws.repo.config.get('replant.maxCommits') ?? String(MOST_COMMITS);
  if (!/^\d+$/.test(setting)) {
    throw new ReplantError(`the setting replant.maxCommits is "${setting}"`, 'Set it to a whole number.');
  }
  if (commits <= Number(setting)) return undefined;
  return new ReplantError(
    `${commits} commits are more than the ${setting} that one replay takes`,
    'Check that the range excludes what it should. If it does, raise replant.maxCommits.',
  );
}

export function refuseTooMany(ws: Workspace, commits: number): void {
  const refusal = tooManyCommits(ws, commits);
  if (refusal) throw refusal;
}
