/** Sets the index entries and the files of single paths. */
import {
  checkOutFiles,
  markAssumed,
  markIntended,
  markSkipped,
  refreshIndex,
  replaceEntries,
} from '../git/index-file.ts';
import { changedPaths } from '../git/objects/trees.ts';
import type { Worktree } from '../git/repository.ts';
import { sameIndexState, type DiskFile, type PathTransition, type Transition } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import { pathsOf, sameEntry, type Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from './disk.ts';
import { cleanStates, currentStates, matchingFiles, transitions } from './path-states.ts';

export async function writePaths(ws: Workspace, worktree: Worktree, paths: readonly PathTransition[]): Promise<void> {
  const { git } = worktree;
  const disk = new Disk(worktree);
  const files = paths
    .filter(
      ({ before, after }) =>
        after.file !== undefined &&
        !(after.file && sameEntry(before.file ?? undefined, after.file) && before.file?.raw === after.file.raw),
    )
    .map(({ path, after }) => ({ path, file: after.file }));
  await ws.store.fetchMissing(files.map(({ file }) => file ?? undefined));
  for (const { path, file } of files) if (!file) disk.remove(path);
  for (const { path, file } of files) {
    if (file?.raw) disk.write(path, { mode: file.mode, data: await ws.store.read(file.oid, 'blob') });
  }
  await checkOutFiles(
    git,
    files.flatMap(({ path, file }) => (file && !file.raw ? [{ ...file, path, stage: 0 as const }] : [])),
  );

  const staged = paths.filter(({ before, after }) => !sameIndexState(before, after));
  const flagged = (flag: string): string[] => staged.filter(({ after }) => after.flag === flag).map(({ path }) => path);
  await replaceEntries(
    git,
    ws.repo.hash,
    staged.map(({ path }) => path),
    staged.flatMap(({ after }) => after.entries),
  );
  // git compares an entry that has no timestamp by its content, but first trusts a size of zero.
  if (paths.some(({ after }) => after.entries[0]?.stage === 0 && after.file !== null && after.flag !== 'skip'))
    await refreshIndex(git);
  await markSkipped(git, flagged('skip'));
  await markAssumed(git, pathsOf(staged.filter(({ after }) => after.assumed)));
  await markIntended(
    git,
    flagged('intent').filter((path) => disk.stat(path)),
  );
}

/** What a write that was cut short leaves: nothing, or the start of the file. */
async function isTorn(
  ws: Workspace,
  actual: DiskFile | null | undefined,
  meant: DiskFile | null | undefined,
): Promise<boolean> {
  if (!actual || !meant) return !actual;
  const [part, whole] = await Promise.all([ws.store.read(actual.oid, 'blob'), ws.store.read(meant.oid, 'blob')]);
  return part.length < whole.length && whole.subarray(0, part.length).equals(part);
}

/**
 * Takes back transitions that may have happened wholly, partly or not at all. A file that holds
 * something else again is somebody's work, and stays. Gives the paths of those.
 */
export async function takeBackPaths(
  ws: Workspace,
  worktree: Worktree,
  paths: readonly PathTransition[],
): Promise<string[]> {
  const current = await currentStates(
    ws,
    worktree,
    paths.map(({ path }) => path),
  );
  const matching = (side: 'before' | 'after'): Promise<Set<string>> =>
    matchingFiles(ws, worktree, current, new Map(paths.map((each) => [each.path, each[side].file])));
  const [untouched, written] = [await matching('before'), await matching('after')];
  const kept: string[] = [];
  const undoing: PathTransition[] = [];
  for (const { path, before, after } of paths) {
    const now = required(current.get(path), 'state');
    const isOurs = async (): Promise<boolean> =>
      written.has(path) || (await isTorn(ws, now.file, after.file)) || isTorn(ws, now.file, before.file);
    const restores = !untouched.has(path) && (await isOurs());
    if (!restores && !untouched.has(path)) kept.push(path);
    const entriesAre = ({ entries }: typeof now): boolean => sameIndexState({ entries: now.entries }, { entries });
    const index = entriesAre(after) || (entriesAre(before) && (restores || untouched.has(path))) ? before : now;
    const file = restores ? before.file : undefined;
    if (restores || !sameIndexState(now, index)) undoing.push({ path, before: now, after: { ...index, file } });
  }
  await writePaths(ws, worktree, undoing);
  return kept;
}

export async function takeBackSwitch(ws: Workspace, worktree: Worktree, trees: Transition<Oid>): Promise<string[]> {
  const paths = await changedPaths(ws.store, trees.before, trees.after);
  const states = (tree: Oid): ReturnType<typeof cleanStates> => cleanStates(ws, worktree, tree, paths);
  return takeBackPaths(ws, worktree, transitions(await states(trees.before), await states(trees.after)));
}
