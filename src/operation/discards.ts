/** Edits that a command is about to throw away are saved as a commit, and listed in the log. */
import { editTree, entriesAt } from '../git/objects/trees.ts';
import type { Worktree } from '../git/repository.ts';
import type { PathTransition } from '../model/effects.ts';
import { isTree, sameEntry, type Oid, type TreeEntry } from '../model/objects.ts';
import { listed } from '../text/display.ts';
import { nowInSeconds } from '../text/time.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { joined, type Passage } from '../worktree/passage.ts';
import { matchingFiles } from '../worktree/path-states.ts';
import type { OperationLog } from './log.ts';

export function restoreCommand(saved: Oid): string {
  return `git restore --overlay --ignore-skip-worktree-bits --source=${saved.slice(0, 12)} -- :/`;
}

export interface Discard {
  /** For the log, as in "--abort". */
  by: string;
  worktree: Worktree;
  /** Their `before` holds what is discarded. */
  paths: readonly PathTransition[];
  /** The files as this program wrote them. What differs from this tree is the user's. */
  pristine: Oid;
  parents: Oid[];
}

/** The commit holds only the edited files. If the index had yet other versions, its last parent holds those. */
export async function saveEdits(ws: Workspace, log: OperationLog, discard: Discard): Promise<Passage> {
  const { store } = ws;
  const { by, worktree, paths, pristine, parents } = discard;
  const current = new Map(paths.map(({ path, before }) => [path, before]));
  const entries = await entriesAt(store, pristine, current.keys());
  const expected = new Map(
    paths.map(({ path }) => [path, isTree(entries.get(path)) ? null : (entries.get(path) ?? null)]),
  );
  const untouched = await matchingFiles(ws, worktree, current, expected);
  const onDisk = new Map<string, TreeEntry>();
  const staged = new Map<string, TreeEntry>();
  for (const [
    path,
    {
      file,
      entries: [entry],
    },
  ] of current) {
    if (file && !untouched.has(path)) onDisk.set(path, file);
    if (entry?.stage !== 0 || sameEntry(entry, entries.get(path)) || sameEntry(entry, file ?? undefined)) continue;
    (onDisk.has(path) ? staged : onDisk).set(path, entry);
  }
  if (onDisk.size === 0) return joined();

  const title = `edits discarded by ${by}`;
  const commitOf = async (files: Map<string, TreeEntry>, above: Oid[], message: string): Promise<Oid> =>
    store.addCarrier(await editTree(store, store.emptyTree, files), above, `${message}\n`, nowInSeconds());
  const index = staged.size ? [await commitOf(staged, [], `staged ${title}`)] : [];
  const saved = await commitOf(onDisk, [...parents, ...index], title);
  return joined({
    last: log.append({ kind: 'discard', title, saved }).effects,
    keep: [saved],
    warnings: [`your edits to ${listed([...onDisk.keys()])} were saved. To bring them back: ${restoreCommand(saved)}`],
  });
}
