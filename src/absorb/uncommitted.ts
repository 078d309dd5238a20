/** The uncommitted changes, as trees. */
import { entriesAsStaged } from '../git/as-staged.ts';
import { writeTree } from '../git/index-file.ts';
import { editTree } from '../git/objects/trees.ts';
import { localChanges } from '../git/status.ts';
import { ReplantError } from '../model/errors.ts';
import { pathsOf, type Oid } from '../model/objects.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';

export interface Uncommitted {
  head: Oid;
  index: Oid;
  /** What the hunks lead to: the index, or with `all` what `git add -u` would make of it. */
  changed: Oid;
  hasUnstaged: boolean;
}

export async function readUncommitted(ws: Workspace, commit: Oid, all: boolean): Promise<Uncommitted> {
  const local = await localChanges(ws.git);
  const unmerged = pathsOf(local.filter((change) => change.unmerged));
  if (unmerged.length) {
    throw new ReplantError(
      `there are unresolved conflicts: ${listed(unmerged)}`,
      'Resolve them and stage the result, then run the command again.',
    );
  }
  const index = await writeTree(ws.git);
  const unstaged = local.filter((change) => change.unstaged);
  const taken = all ? unstaged : [];
  const disk = new Disk(ws.repo.here);
  const present = taken
    .filter(({ path }) => disk.stat(path)?.isDirectory() === false)
    .map(({ path, entries }) => ({ path, indexed: entries[0] }));
  const files = await entriesAsStaged(ws.git, present, { store: true });
  const changed = await editTree(
    ws.store,
    index,
    taken.map(({ path }) => [path, files.get(path)]),
  );
  return { head: await ws.store.treeOf(commit), index, changed, hasUnstaged: unstaged.length > 0 };
}
