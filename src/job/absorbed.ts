/** A plan can turn staged changes into history. They may leave the worktree only once its own branch holds them. */
import { writeTree } from '../git/index-file.ts';
import { changedPaths, entriesAt } from '../git/objects/trees.ts';
import { headOf } from '../git/worktrees.ts';
import { pathsEffect, sameEntries, type PathTransition } from '../model/effects.ts';
import { ReplantError } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import { stepsBeneath, type Absorption, type Plan } from '../model/plan.ts';
import type { RefUpdate } from '../model/refs.ts';
import { updateUnder, type Publication } from '../oplog/publish.ts';
import type { Job } from '../storage/job.ts';
import type { NewOperation } from '../storage/operation-log.ts';
import type { ReturnPoint } from '../stop/leave-stop.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { joinBatches } from '../worktree/effect-batch.ts';
import { planWorktreeUpdate } from '../worktree/follow.ts';
import { indexStates, stateOf } from '../worktree/path-states.ts';

export const NOT_ABSORBED = 'the checked-out branch did not get all of the staged changes, so they stay uncommitted';

/**
 * The plan's tree of staged changes, unless some were skipped at a stop or the user's branch was held back.
 * `away` is a stop that was staged in the user's own worktree, and knows which branch they were on.
 */
export async function absorbedTree(
  { repo }: Workspace,
  { plan, results }: Job,
  updates: readonly RefUpdate[],
  away: ReturnPoint | undefined,
): Promise<Oid | undefined> {
  if (!plan.absorbs) return undefined;
  const head = away?.home.head ?? (await headOf(repo, repo.here));
  const ref = 'branch' in head ? head.branch : 'HEAD';
  const move = plan.moves.find((each) => each.ref === ref);
  if (!move || !updates.some((update) => update.ref === ref)) return undefined;
  const inBranch = new Set(stepsBeneath(plan.steps, [move.to]));
  const uncommitted = plan.steps.filter((step) => step.isUncommitted);
  const areAllIn = uncommitted.every((step) => inBranch.has(step) && results.get(step.id)?.result !== 'dropped');
  return areAllIn ? plan.absorbs : undefined;
}

/** Where only a part of the index is absorbed, the commit that carries that part has the whole. */
async function isIndexAsPlanned({ repo, store }: Workspace, { steps, absorbs }: Job['plan']): Promise<boolean> {
  const index = await writeTree(repo.here.git);
  const carrier = steps.find((step) => step.isUncommitted && 'trees' in step && step.trees?.after === absorbs);
  return index === absorbs || (carrier !== undefined && index === (await store.treeOf(carrier.commit)));
}

/** Staged changes that became history do not count as being in the way, and undo stages them again. */
export async function publicationAbsorbing(
  ws: Workspace,
  { plan }: Job,
  absorbed: Oid | undefined,
  entry: NewOperation,
  { autostash, dryRun }: Pick<Publication, 'autostash' | 'dryRun'>,
): Promise<Partial<Publication>> {
  const { here } = ws.repo;
  if (!absorbed || !(await isIndexAsPlanned(ws, plan))) return {};
  const head = (await updateUnder(ws, here, entry))?.new ?? ws.refs.headOid ?? null;
  const trees = { before: absorbed, after: await ws.store.treeOf(head) };
  return {
    own: await planWorktreeUpdate(ws, here, trees, { autostash, absorbed, dryRun }),
    entry: { ...entry, local: { first: [], trees, last: [] } },
  };
}

/** For each path that hunks were taken from. Undefined where the index no longer has what the plan saw there. */
async function indexTransitions(ws: Workspace, { head, index }: Absorption): Promise<PathTransition[] | undefined> {
  const paths = await changedPaths(ws.store, head.before, head.after);
  const [states, seen, wanted] = await Promise.all([
    indexStates(ws, ws.repo.here, paths),
    entriesAt(ws.store, index.before, paths),
    entriesAt(ws.store, index.after, paths),
  ]);
  const transitions: PathTransition[] = [];
  for (const [path, before] of states) {
    if (!sameEntries(before, stateOf(path, seen.get(path)))) return undefined;
    const { entries } = stateOf(path, wanted.get(path));
    transitions.push({ path, before, after: before.flag === 'intent' ? { entries } : { ...before, entries } });
  }
  return transitions;
}

/**
 * The files have the absorbed hunks already, so the branch moves beneath them and they are not written. If the user
 * changed HEAD or those index entries during a stop, the worktree follows its branch as after any replay.
 */
export async function publicationKeepingFiles(
  ws: Workspace,
  { absorption }: Plan,
  entry: NewOperation,
): Promise<Partial<Publication>> {
  const { here } = ws.repo;
  const update = absorption && (await updateUnder(ws, here, entry));
  if (!absorption || !update || (await ws.store.treeOf(update.old)) !== absorption.head.before) return {};
  if ((await ws.store.treeOf(update.new)) !== absorption.head.after) {
    throw new ReplantError(
      'the replay would change the checked-out commit by something other than the absorbed hunks',
      'No branch has moved. Fold the changes in with "git replant amend".',
    );
  }
  const last = await indexTransitions(ws, absorption);
  if (!last) return {};
  const changing = last.filter(({ before, after }) => !sameEntries(before, after));
  return {
    own: joinBatches({ first: pathsEffect(here.id, changing) }),
    // With the unchanged entries logged too, undo refuses wherever the hunks could not become uncommitted again.
    entry: { ...entry, local: { first: [], last } },
  };
}
