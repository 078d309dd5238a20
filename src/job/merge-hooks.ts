/** What `git merge` does around a merge, for those that `sync --merge` makes in memory. */
import { askCommitHook, messageFromHook } from '../git/commit-hooks.ts';
import { forHooksOf, hasHook, runHook } from '../git/hooks.ts';
import { headOf, listWorktrees } from '../git/worktrees.ts';
import { required } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import type { Plan, Step, StepOf } from '../model/plan.ts';
import type { Watch } from '../model/progress.ts';
import type { RefUpdate } from '../model/refs.ts';
import type { Job } from '../storage/job.ts';
import { decodedMessage, encodedMessage } from '../workspace/message-encoding.ts';
import { reflogMessage } from '../transaction/reflog-messages.ts';
import { withTemporaryScratch } from '../transaction/temporary-scratch.ts';
import type { Workspace } from '../workspace/workspace.ts';

function describeMerge({ sourceName, branch }: StepOf<'new-merge'>): string {
  return `the merge of ${sourceName} into ${branch}`;
}

/** The hook looks at HEAD, the index and the files, so the merge is staged for it in a scratch worktree. */
async function askPreMergeCommit(ws: Workspace, step: StepOf<'new-merge'>, merge: Oid, watch: Watch): Promise<void> {
  const { repo, store } = ws;
  if (!hasHook(repo, 'pre-merge-commit')) return;
  const { tree, parents } = await store.commit(merge);
  const onto = required(parents[0], 'first parent');
  await store.persist([merge]);
  const description = describeMerge(step);
  await withTemporaryScratch(ws, { title: reflogMessage(`check ${description}`), head: onto, staged: tree }, (place) =>
    askCommitHook(repo, { name: 'pre-merge-commit' }, { place, description }, watch),
  );
}

/** Asks about the merges that `ran` has and `job` had not. Gives the plan anew, if a hook has changed a message. */
export async function askAboutMerges(ws: Workspace, job: Job, ran: Job, watch: Watch): Promise<Plan | undefined> {
  const { plan, options } = job;
  const reworded = new Map<Step, Step>();
  for (const step of options.verify === false ? [] : plan.steps) {
    const made = ran.results.get(step.id);
    if (step.kind !== 'new-merge' || made?.result !== 'picked' || job.results.has(step.id)) continue;
    await askPreMergeCommit(ws, step, made.at, watch);
    const commit = { place: ws.repo.here, description: describeMerge(step) };
    const { bytes, encoding } = await encodedMessage(ws, step.message);
    const written = await messageFromHook(ws.repo, bytes, commit, watch);
    if (written !== undefined) reworded.set(step, { ...step, message: await decodedMessage(ws, written, encoding) });
  }
  return reworded.size ? { ...plan, steps: plan.steps.map((step) => reworded.get(step) ?? step) } : undefined;
}

/** In each worktree whose branch has moved. As in git, the hook's exit code counts for nothing. */
export async function announceMerges({ repo }: Workspace, updates: readonly RefUpdate[], watch: Watch): Promise<void> {
  for (const worktree of await listWorktrees(repo)) {
    const head = await headOf(repo, worktree);
    if (worktree.root !== undefined && 'branch' in head && updates.some(({ ref }) => ref === head.branch))
      await runHook(await forHooksOf(repo, worktree), { name: 'post-merge', args: ['0'] }, watch);
  }
}
