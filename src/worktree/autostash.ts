/** Uncommitted changes are set aside as a stash commit, and merged back in memory. */
import { changedFiles, entriesAt } from '../git/objects/trees.ts';
import type { Worktree } from '../git/repository.ts';
import type { LocalChange } from '../git/status.ts';
import { pathsEffect } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import { pathsOf, type Oid } from '../model/objects.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { inWorktree, untrackedInTheWay } from './obstacles.ts';
import { joined, type Passage } from './passage.ts';
import { cleaning, cleanStates, stateOf, transitions } from './path-states.ts';

export interface SetAside extends Passage {
  stash: Oid;
}

/** Leaves the worktree as a clean checkout of `tree`. */
export async function setAside(
  ws: Workspace,
  worktree: Worktree,
  tree: Oid,
  local: readonly LocalChange[],
): Promise<SetAside> {
  const stash = await worktree.git.text(['stash', 'create', 'autostash'], { shielded: true });
  const first = pathsEffect(worktree.id, await cleaning(ws, worktree, tree, pathsOf(local)));
  return { ...joined({ first, keep: [required(stash || undefined, 'stash commit')] }), stash };
}

export function keepInStashList(ws: Workspace, worktree: Worktree, stash: Oid, why: string): Passage {
  return joined({
    last: [{ kind: 'stash', commit: stash, message: 'git-replant autostash' }],
    keep: [stash],
    warnings: [
      `your uncommitted changes${inWorktree(ws.repo, worktree)} are safe in the stash, because ${why}. Bring them back with: git stash pop`,
    ],
  });
}

/**
 * Puts the changes onto a clean checkout of `tree`, staged and unstaged as they were.
 * `leaving` are the tracked files that earlier effects will have removed by then.
 */
export async function bringBack(
  ws: Workspace,
  worktree: Worktree,
  stash: Oid,
  tree: Oid,
  leaving: readonly string[],
  absorbed?: Oid,
): Promise<Passage> {
  const { store } = ws;
  const {
    parents: [head = null, index = null],
    tree: files,
  } = await store.commit(stash);
  const base = absorbed ?? (await store.treeOf(head));
  const onDisk = await ws.merger().trees({ base, onto: tree, commit: files });
  if (!onDisk.clean) {
    return keepInStashList(
      ws,
      worktree,
      stash,
      `they conflict with the new commits in ${listed(pathsOf(onDisk.stages))}`,
    );
  }
  const staged = await ws.merger().trees({ base, onto: tree, commit: await store.treeOf(index) });
  const changes = await changedFiles(store, tree, onDisk.tree);
  const stagedChanges = await changedFiles(store, tree, staged.clean ? staged.tree : onDisk.tree);
  const untracked = untrackedInTheWay(ws.repo, worktree, changes, leaving);
  if (untracked.length) return keepInStashList(ws, worktree, stash, `${listed(untracked)} would be overwritten`);

  const paths = pathsOf([...changes, ...stagedChanges]);
  const inIndex = await entriesAt(store, staged.clean ? staged.tree : onDisk.tree, paths);
  const asFiles = await entriesAt(store, onDisk.tree, paths);
  const after = new Map(
    paths.map((path) => [path, { ...stateOf(path, inIndex.get(path)), file: stateOf(path, asFiles.get(path)).file }]),
  );
  return joined({
    first: pathsEffect(worktree.id, transitions(await cleanStates(ws, worktree, tree, paths), after)),
    keep: [stash],
  });
}
