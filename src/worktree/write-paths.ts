/** Sets the index entries and the files of single paths. */
import { markAssumed, markIntended, markSkipped, refreshIndex, replaceEntries } from '../git/index-file.ts';
import type { Worktree } from '../git/repository.ts';
import { sameIndexState, type DiskFile, type PathTransition } from '../model/effects.ts';
import { pathsOf, sameEntry } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { forEachCheckedOut } from './checkout.ts';
import { Disk } from './disk.ts';

/** Overwrites whatever is there. The caller must have checked that nothing unsaved is lost. */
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
  const filtered = new Map<string, DiskFile>();
  for (const { path, file } of files) {
    if (file?.raw) disk.write(path, { mode: file.mode, data: await ws.store.read(file.oid, 'blob') });
    else if (file) filtered.set(path, file);
  }
  await forEachCheckedOut(ws, worktree, filtered, (path, content) => disk.write(path, content));

  // An entry remembers its file's size, and git calls any other size a change, even where filters make the two alike.
  const written = new Set(pathsOf(files.filter(({ file }) => file)));
  const staged = paths.filter(
    ({ path, before, after }) => !sameIndexState(before, after) || (written.has(path) && after.entries[0]?.stage === 0),
  );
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
