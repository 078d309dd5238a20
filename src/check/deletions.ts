import { listCommits } from '../git/history.ts';
import { required } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import { commitAt, type StepResults } from '../model/outcome.ts';
import type { Move } from '../model/plan.ts';
import { BRANCH_PREFIX, REMOTE_PREFIX, type RefUpdate } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A branch may be deleted only if, once replayed, it would have no commit that the remaining branches lack. */
export async function unsafeDeletions(
  ws: Workspace,
  deletions: readonly Move[],
  results: StepResults,
  updates: readonly RefUpdate[],
): Promise<Move[]> {
  if (deletions.length === 0) return [];
  const deleted = new Set(deletions.map(({ ref }) => ref));
  const after = ws.refs.after(updates, ws.refs.head);
  const remaining = [...after.under(BRANCH_PREFIX), ...after.under(REMOTE_PREFIX)].filter(
    ({ name }) => !deleted.has(name),
  );
  const tips = new Set(remaining.map(({ oid }) => oid));
  const endOf = ({ to }: Move): Oid => required(commitAt(results, to), 'end of a deleted branch');
  const ends = deletions.map(endOf).filter((end) => !tips.has(end));
  if (ends.length === 0) return [];
  const git = ws.store.expose([...ends, ...tips]);
  const unheld = new Set(await listCommits(git, { tips: ends, excluded: [...tips] }));
  return deletions.filter((deletion) => unheld.has(endOf(deletion)));
}
