/** Commits that the end of a stop leaves on no branch are named, and kept from `git gc`. */
import { isAncestor, listCommits } from '../git/history.ts';
import { readReflog, type ReflogEntry } from '../git/reflog.ts';
import type { Worktree } from '../git/repository.ts';
import { headOf, linkedWorktree } from '../git/worktrees.ts';
import { required } from '../model/errors.ts';
import { describeCommit, shortOid, type Oid } from '../model/objects.ts';
import { branchEnds, positionKey, positionsBeneath, stepsBeneath } from '../model/plan.ts';
import { BRANCH_PREFIX, REMOTE_PREFIX, TAG_PREFIX } from '../model/refs.ts';
import { count, listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { joinBatches, type EffectBatch } from '../worktree/effect-batch.ts';
import type { Job } from '../storage/job.ts';
import { FIRST_STOP_PREFIX, isOwnMove } from '../transaction/reflog-messages.ts';
import type { Stop } from '../storage/stop-file.ts';
import { objectsNeededBy } from '../storage/stop-ref.ts';

const MOST_NAMED = 20;

function namedTips({ refs }: Workspace): Oid[] {
  return [BRANCH_PREFIX, REMOTE_PREFIX, TAG_PREFIX].flatMap((prefix) => refs.under(prefix)).map(({ oid }) => oid);
}

async function present({ store }: Workspace, commits: readonly Oid[]): Promise<Oid[]> {
  const unique = [...new Set(commits)];
  const gone = new Set(await store.missing(unique));
  return unique.filter((commit) => !gone.has(commit));
}

function rescue(tip: Oid): string {
  return `git branch rescued-${shortOid(tip)} ${tip.slice(0, 12)}`;
}

/** Newest first. Undefined where the entry that would end them has expired. */
function entriesSince(
  reflog: readonly ReflogEntry[],
  isStart: (message: string) => boolean,
): ReflogEntry[] | undefined {
  const start = reflog.findIndex(({ message }) => isStart(message));
  return start < 0 ? undefined : reflog.slice(0, start);
}

/** Where a detached HEAD stood each time that the user went elsewhere. Commits that they amended or undid are not. */
async function tipsLeftBehind(ws: Workspace, stop: Stop, reflog: readonly ReflogEntry[]): Promise<Oid[]> {
  const [onto] = await present(ws, [required(stop.halt.parents[0], 'first parent')]);
  // A scratch worktree has no past before the replay.
  const since = entriesSince(reflog, isOwnMove) ?? (stop.scratch === undefined ? undefined : reflog);
  const tips: Oid[] = [];
  for (const [n, { oid, message }] of (since ?? reflog).entries()) {
    const isReset = message.startsWith('reset: ');
    const left = isReset ? reflog[n + 1]?.oid : /^checkout: moving from ([0-9a-f]{40,}) to /.exec(message)?.[1];
    if (left === undefined || (await present(ws, [left])).length === 0) continue;
    const startsAtStop = onto !== undefined && (await isAncestor(ws.git, onto, left));
    if (isReset ? startsAtStop && !(await isAncestor(ws.git, oid, left)) : since || startsAtStop) tips.push(left);
  }
  return tips;
}

/** A scratch worktree whose files were deleted still has its HEAD. */
function worktreeOf({ repo }: Workspace, { scratch }: Pick<Stop, 'scratch'>): Worktree | undefined {
  return scratch === undefined ? repo.here : linkedWorktree(repo, scratch);
}

/** The first of the commits holds the others. */
async function named(ws: Workspace, commits: readonly Oid[], where: string): Promise<EffectBatch> {
  const [tip] = commits;
  if (tip === undefined) return joinBatches();
  const summaries = await Promise.all(commits.toReversed().map((commit) => ws.store.summary(commit)));
  const [are, them] = commits.length === 1 ? ['is', 'it'] : ['are', 'them'];
  const names = listed(summaries.map(describeCommit), MOST_NAMED);
  return joinBatches({
    keep: [tip],
    warnings: [
      `${count(commits.length, 'commit')} ${where} ${are} on no branch: ${names}. To get ${them} back: ${rescue(tip)}`,
    ],
  });
}

/** Each commit is named once, with the first tip that holds it. */
async function namedByTip(ws: Workspace, tips: readonly Oid[], safe: readonly Oid[]): Promise<EffectBatch> {
  const excluded = [...safe];
  const parts: EffectBatch[] = [];
  for (const tip of tips) {
    const commits = await listCommits(ws.git, { tips: [tip], excluded, options: ['--topo-order'] });
    parts.push(await named(ws, commits, 'made at the stop'));
    excluded.push(tip);
  }
  return joinBatches(...parts);
}

/** What the user has committed since the stop was staged, whether or not HEAD is still there. */
export async function commitsMadeAtStop(ws: Workspace, stop: Stop): Promise<EffectBatch> {
  const worktree = worktreeOf(ws, stop);
  if (!worktree) return joinBatches();
  const head = await headOf(ws.repo, worktree);
  const left = await tipsLeftBehind(ws, stop, await readReflog(worktree.git, 'HEAD'));
  const tips = ['detached' in head ? [head.detached] : [], left].flat().filter((tip) => tip !== stop.halt.parents[0]);
  if (tips.length === 0) return joinBatches();
  return namedByTip(ws, tips, [...namedTips(ws), ...(await present(ws, objectsNeededBy(stop).commits))]);
}

/** What the user committed at earlier stops. It became part of the replay, and goes when that is given up. */
export async function commitsMadeAtEarlierStops(ws: Workspace, stop: Stop): Promise<EffectBatch> {
  const worktree = worktreeOf(ws, stop);
  const reflog = worktree ? await readReflog(worktree.git, 'HEAD') : [];
  const since = entriesSince(reflog, (message) => message.startsWith(FIRST_STOP_PREFIX)) ?? reflog;
  const byHand = new Set(
    since.filter(({ message }) => /^(?:commit|cherry-pick|revert)\b/.test(message)).map(({ oid }) => oid),
  );
  if (byHand.size === 0) return joinBatches();
  const made = [...stop.results.values()].map(({ at }) => at);
  const replayed = await listCommits(ws.git, { tips: await present(ws, made), excluded: namedTips(ws) });
  const planned = new Set(stop.plan.steps.map(({ commit }) => commit));
  const commits = replayed.filter((commit) => byHand.has(commit) && !planned.has(commit));
  return joinBatches(
    ...(await Promise.all(commits.toReversed().map((commit) => named(ws, [commit], 'made at an earlier stop')))),
  );
}

/** What the user committed by hand on the way to `tip`, and no branch holds now that git's command was given up. */
export async function commitsMadeDuringGitCommand(ws: Workspace, worktree: Worktree, tip: Oid): Promise<EffectBatch> {
  const left = await listCommits(ws.git, { tips: [tip], excluded: namedTips(ws), options: ['--topo-order'] });
  const reflog = left.length ? await readReflog(worktree.git, 'HEAD') : [];
  const byHand = new Set(reflog.filter(({ message }) => message.startsWith('commit')).map(({ oid }) => oid));
  return named(
    ws,
    left.filter((commit) => byHand.has(commit)),
    'made at the stop',
  );
}

/** For a stop whose file cannot be read, all that a detached HEAD holds and no branch does. */
export async function commitsAtHead(ws: Workspace, returnPoint: Pick<Stop, 'scratch'>): Promise<EffectBatch> {
  const worktree = worktreeOf(ws, returnPoint);
  const head = worktree && (await headOf(ws.repo, worktree));
  if (!head || 'branch' in head) return joinBatches();
  return named(
    ws,
    await listCommits(ws.git, { tips: [head.detached], excluded: namedTips(ws) }),
    'under the detached HEAD',
  );
}

/** The ends of a finished replay that no branch moves to, because theirs was deleted or held back at a stop. */
export function replayedForNoBranch({ refs }: Workspace, { plan, results }: Job): EffectBatch {
  const ends = branchEnds(plan);
  const published = new Set(stepsBeneath(plan.steps, ends));
  const builtOn = new Set(plan.steps.flatMap(positionsBeneath).map(positionKey));
  const known = new Set([
    plan.target.oid,
    ...plan.steps.map(({ commit }) => commit),
    ...[...published].map(({ id }) => results.get(id)?.at),
  ]);
  const parts: Partial<EffectBatch>[] = [];
  for (const step of plan.steps) {
    const tip = results.get(step.id)?.at;
    if (tip === undefined || known.has(tip) || builtOn.has(positionKey({ step: step.id }))) continue;
    if (ends.length > 0 && refs.get(BRANCH_PREFIX + step.branch)) continue;
    known.add(tip);
    parts.push({
      keep: [tip],
      warnings: [
        `the commits replayed for ${step.branch} are on no branch, and end at ${shortOid(tip)}. To get them back: ${rescue(tip)}`,
      ],
    });
  }
  return joinBatches(...parts);
}
