/** What becomes of the index and the files when a reset or an amend of plain git's is undone. */
import { changedFiles, editTree } from '../../git/objects/trees.ts';
import type { Worktree } from '../../git/repository.ts';
import { pathsEffect, sameEntries, type PathTransition, type Transition } from '../../model/effects.ts';
import { required } from '../../model/errors.ts';
import { pathsOf, type Oid } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { joinBatches } from '../../worktree/effect-batch.ts';
import { planWorktreeUpdate, type FollowOptions } from '../../worktree/follow.ts';
import { currentStates, matchingFiles, stateOf } from '../../worktree/path-states.ts';
import type { OwnFiles } from '../inversion.ts';

/** The log gets the tree, so that a redo can tell whether its changes are still staged. */
export function untouchedFiles(tree: Oid): OwnFiles {
  return { local: { first: [], trees: { before: tree, after: tree }, last: [] }, own: joinBatches() };
}

/**
 * The reflog does not say whether a reset was soft, mixed or hard, so each path is judged by what it holds. One that
 * still has the version to go back to keeps its file. If there is such a path, and none is clean, the reset left the files
 * alone, and so does the undo. Undefined where no path shows that, and the files simply follow the branch.
 */
export async function filesAfterReset(
  ws: Workspace,
  worktree: Worktree,
  trees: Transition<Oid>,
  how: Pick<FollowOptions, 'dryRun'>,
): Promise<OwnFiles | undefined> {
  const changes = await changedFiles(ws.store, trees.before, trees.after);
  const current = await currentStates(ws, worktree, pathsOf(changes));
  const filesLike = (side: 'before' | 'after'): Promise<Set<string>> =>
    matchingFiles(
      ws,
      worktree,
      current,
      new Map(changes.map((each) => [each.path, stateOf(each.path, each[side]).file])),
    );
  const [likePresent, likeWanted] = await Promise.all([filesLike('before'), filesLike('after')]);
  const paths = changes.map(({ path, before, after }) => {
    const state = required(current.get(path), 'state');
    const isUnstaged = sameEntries(state, stateOf(path, before));
    const isHidden = isUnstaged && state.flag === 'skip';
    const isClean = isHidden || (isUnstaged && likePresent.has(path));
    const wasLeft = !isClean && (sameEntries(state, stateOf(path, after)) || (isUnstaged && likeWanted.has(path)));
    return { path, entry: after, state, isUnstaged, isHidden, isClean, wasLeft };
  });
  if (!paths.some(({ wasLeft }) => wasLeft)) return undefined;

  const wereAllLeft = paths.every(({ isClean, isHidden }) => isHidden || !isClean);
  const staying = paths.filter(({ wasLeft, isClean }) => wasLeft || (wereAllLeft && !isClean));
  const first = staying
    .filter(({ isUnstaged }) => isUnstaged)
    .map(({ path, entry, state: { entries, flag, assumed } }): PathTransition => {
      const after = { entries: stateOf(path, entry).entries, assumed: entry && assumed };
      return { path, before: { entries, flag, assumed }, after };
    });
  const staging = { first: pathsEffect(worktree.id, first) };
  if (staying.length === paths.length) return { local: { first, last: [] }, own: joinBatches(staging) };

  const edits = staying.map(({ path, entry }) => [path, entry] as const);
  const rest = { before: await editTree(ws.store, trees.before, edits), after: trees.after };
  const hint = 'Commit or stash them, then try again.';
  const move = await planWorktreeUpdate(ws, worktree, rest, { dryRun: how.dryRun, cleaned: pathsOf(staying), hint });
  return { local: { first, trees: rest, last: [] }, own: joinBatches(staging, move) };
}
