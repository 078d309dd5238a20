/** What would be lost with a scratch worktree. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ifExists } from '../git/files.ts';
import { listIndex } from '../git/index-file.ts';
import { entriesAt } from '../git/objects/trees.ts';
import { readRef } from '../git/refs.ts';
import type { Worktree } from '../git/repository.ts';
import { filesNotInIndex, localChanges } from '../git/status.ts';
import { linkedWorktree } from '../git/worktrees.ts';
import { isTree, MODE, pathsOf, type Oid, type TreeEntry } from '../model/objects.ts';
import { count, listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { filesHolding } from './checkout.ts';
import { directoriesOf, Disk } from './disk.ts';
import { flaggedFiles, hiddenEdits } from './flagged.ts';
import { currentStates, type Versions } from './path-states.ts';
import { scratchWorktree } from './scratch.ts';
import { mayStrip, strippedAmong } from './stripped.ts';

/** More than this is a build or a folder of packages, and would only swell the repository. */
const MOST_SAVED = { files: 1000, bytes: 32 * 1024 * 1024 };

export type ScratchContents =
  /** Once these are saved, it can go. */
  | { unsaved: Versions }
  /** It has to stay in place. The reason completes a sentence after "because". */
  | { root: string; reason: string };

function nothing(): ScratchContents {
  return { unsaved: { onDisk: new Map(), staged: new Map() } };
}

/** Submodules that are checked out, and repositories that the user has made. */
async function repositoriesIn(scratch: Worktree, others: readonly string[]): Promise<string[]> {
  const disk = new Disk(scratch);
  const listing = await listIndex(scratch.git);
  const submodules = pathsOf(listing.filter(({ mode }) => mode === MODE.submodule));
  const filled = submodules.filter((path) => disk.stat(path)?.isDirectory() && disk.filesUnder(path).length);
  // git lists a repository as its directory, but not one that stands on a tracked path.
  const listedByGit = others.filter((path) => path.endsWith('/')).map((path) => path.slice(0, -1));
  const tracked = pathsOf(listing).map((path) => path.replace(/\/$/, ''));
  const unlisted = [...directoriesOf(tracked), ...tracked].filter((path) => disk.stat(`${path}/.git`));
  return [...new Set([...filled, ...listedByGit, ...unlisted])];
}

/** The versions at these paths that none of the trees has. */
async function missingFrom(
  ws: Workspace,
  scratch: Worktree,
  paths: readonly string[],
  trees: readonly Oid[],
): Promise<Versions> {
  const current = await currentStates(ws, scratch, paths);
  const unsaved: Versions = { onDisk: new Map(), staged: new Map() };
  for (const [path, { file, entries }] of current) {
    if (file) unsaved.onDisk.set(path, file);
    if (entries[0]?.stage === 0 && entries[0].oid !== file?.oid) unsaved.staged.set(path, entries[0]);
  }
  for (const tree of trees) {
    const expected = new Map<string, TreeEntry>();
    for (const [path, entry] of await entriesAt(ws.store, tree, paths)) {
      if (unsaved.staged.get(path)?.oid === entry.oid) unsaved.staged.delete(path);
      if (unsaved.onDisk.has(path) && !isTree(entry)) expected.set(path, entry);
    }
    for (const path of await filesHolding(ws, scratch, current, expected)) unsaved.onDisk.delete(path);
  }
  return unsaved;
}

/** The tracked files with bytes that a clean filter strips, unless one of the trees has them exactly. */
async function strippedFiles(ws: Workspace, scratch: Worktree, trees: readonly Oid[]): Promise<Map<string, TreeEntry>> {
  const tracked = mayStrip(ws) ? [...new Set(pathsOf(await listIndex(scratch.git)))] : [];
  const files = new Map((await strippedAmong(ws, scratch, tracked)).map(({ path, state }) => [path, state.file]));
  for (const tree of files.size ? trees : []) {
    for (const [path, { oid }] of await entriesAt(ws.store, tree, files.keys()))
      if (files.get(path)?.oid === oid) files.delete(path);
  }
  return files;
}

/** `held` are trees that are kept elsewhere, as that of its HEAD is. */
export async function scratchContents(ws: Workspace, id: string, held: readonly Oid[]): Promise<ScratchContents> {
  const scratch = scratchWorktree(ws.repo, id);
  const { root, gitDir, git } = scratch;
  const names = ifExists(() => readdirSync(root));
  const movedTo = names ? undefined : linkedWorktree(ws.repo, id)?.root;
  if (movedTo !== undefined) return { root: movedTo, reason: 'you have moved it' };
  if (!names?.some((name) => name !== '.git')) return nothing();
  if (!existsSync(join(gitDir, 'HEAD'))) return { root, reason: 'git no longer knows which of its files are yours' };

  const [local, others, flagged, head] = await Promise.all([
    localChanges(git),
    filesNotInIndex(git),
    flaggedFiles(ws, scratch),
    readRef(git, 'HEAD'),
  ]);
  const repositories = await repositoriesIn(scratch, others);
  if (repositories.length)
    return { root, reason: `it holds a submodule or another repository: ${listed(repositories)}` };
  if (existsSync(join(gitDir, 'modules'))) return { root, reason: 'it holds the history of a submodule' };

  const disk = new Disk(scratch);
  const isTooMuch =
    others.length > MOST_SAVED.files ||
    others.reduce((sum, path) => sum + (disk.stat(path)?.size ?? 0), 0) > MOST_SAVED.bytes;
  if (isTooMuch) {
    const tops = new Set(others.map((path) => path.replace(/\/.*/s, '/')));
    const what = `${count(others.length, 'untracked or ignored file')} in ${listed([...tops])}`;
    return { root, reason: `it holds too much to save: ${what}` };
  }
  const paths = new Set([...pathsOf(local), ...others, ...(await hiddenEdits(ws, scratch, flagged))]);
  const trees = [...held, await ws.store.treeOf(head ?? null)];
  const unsaved = await missingFrom(ws, scratch, [...paths], trees);
  for (const [path, file] of await strippedFiles(ws, scratch, trees)) unsaved.onDisk.set(path, file);
  return { unsaved };
}
