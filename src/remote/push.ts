/** Pushes branches under a lease on what the user has really integrated. */
import { isAncestor } from '../git/history.ts';
import { complaint } from '../git/process.ts';
import { withoutRepositoryVariables } from '../git/programs.ts';
import { ReplantError } from '../model/errors.ts';
import { describeCommit, type Oid } from '../model/objects.ts';
import type { Watch } from '../model/progress.ts';
import { shortRefName } from '../model/refs.ts';
import type { StackBranch } from '../stack/branch-graph.ts';
import { unseenCommits } from '../stack/intake.ts';
import { counterpart, pushRemote } from '../stack/remotes.ts';
import type { Survey } from '../stack/survey.ts';
import { toBytes } from '../text/bytes.ts';
import { count, listed, printable } from '../text/display.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { transfer } from './transfer.ts';

export interface Push {
  remote: string;
  ref: string;
  /** What the remote must still have; null for a new branch. */
  old: Oid | null;
  new: Oid;
}

/** The branches are named, because sync otherwise leaves one that only other people wrote. */
function wayOut(names: readonly string[]): string {
  return `Nothing was pushed. "${shellLine(['git', 'replant', 'sync', ...names])}" takes the new commits in; then push again.`;
}

/** Undefined where the remote has all of the branch already. */
export async function leasedPush(ws: Workspace, survey: Survey, branch: StackBranch): Promise<Push | undefined> {
  const { ref } = branch;
  const name = shortRefName(ref.name);
  const remote = pushRemote(ws, name);
  if (!remote)
    throw new ReplantError(
      `there is no remote to push ${name} to`,
      'Add one with "git remote add origin <url>", or set remote.pushDefault.',
    );
  const theirs = counterpart(ws, name);
  if (theirs?.oid === ref.oid) return undefined;
  // A fetch in the background moves the tracking ref too, so that alone proves nothing.
  const unseen = theirs ? await unseenCommits(ws, branch, theirs.oid, survey.logs.knownCommits(ref)) : [];
  const [newest] = unseen;
  if (!theirs || !newest) return { remote, ref: ref.name, old: theirs?.oid ?? null, new: ref.oid };
  if (await isAncestor(ws.git, ref.oid, theirs.oid)) return undefined;
  throw new ReplantError(
    `${shortRefName(theirs.name)} has ${count(unseen.length, 'commit')} that ${name} has never had, up to ${describeCommit(await ws.store.summary(newest))}`,
    wayOut([name]),
  );
}

function rejection(remote: string, stdout: string, stderr: string): ReplantError {
  const refused = [...stdout.matchAll(/^!\t[^:]*:(\S+)\t(.*)$/gm)].map(([, ref = '', why = '']) => ({
    name: shortRefName(ref),
    why,
  }));
  const stale = refused.filter(({ why }) => /stale info|fetch first/.test(why)).map(({ name }) => name);
  if (stale.length) {
    return new ReplantError(
      `${listed(stale)} changed on ${remote} since your last fetch`,
      `${wayOut(stale)} If it was deleted there, run "git fetch --prune" first.`,
    );
  }
  const reasons = refused
    .filter(({ why }) => !why.includes('atomic push fail'))
    .map(({ name, why }) => `${name} ${why}`);
  return new ReplantError(
    `the push to ${remote} failed: ${[...reasons, complaint(stderr)].join('; ')}`,
    'Nothing was pushed there. Fix the cause, then push again.',
  );
}

/** All of one remote's branches change, or none. */
export async function send(
  ws: Workspace,
  remote: string,
  pushes: readonly Push[],
  verify: boolean,
  watch: Watch,
): Promise<void> {
  const options = [
    '--porcelain',
    '--progress',
    '--no-follow-tags',
    ...(pushes.length > 1 ? ['--atomic'] : []),
    ...(verify ? [] : ['--no-verify']),
  ];
  const leases = pushes.map(({ ref, old }) => `--force-with-lease=${ref}:${old ?? ''}`);
  const args = ['push', ...options, ...leases, '--end-of-options', remote, ...pushes.map(({ ref }) => `${ref}:${ref}`)];
  const { code, stdout, stderr } = await transfer(withoutRepositoryVariables(ws.git), args, 'pushing', remote, watch);
  if (code !== 0) throw rejection(remote, stdout, stderr);
  // A forge prints the address of the pull request here.
  const notices = stderr.split('\n').filter((line) => /^remote: *\S/.test(line));
  if (notices.length) watch.onOutput?.(toBytes(`${notices.map(printable).join('\n')}\n`));
}
