/**
 * The last look before an effect overwrites or removes anything. It reads the disk and the index anew, and refuses
 * whatever the effect does not describe. What an effect does describe, `transaction/unsaved.ts` accounts for.
 */
import { stagedPaths } from '../git/index-scan.ts';
import type { Worktree } from '../git/repository.ts';
import { sameEntries, type DiskFile, type PathState, type PathTransition, type Transition } from '../model/effects.ts';
import { ReplantError, required } from '../model/errors.ts';
import { pathsOf, type Oid } from '../model/objects.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { filesHolding } from './checkout.ts';
import { directoriesOf } from './disk.ts';
import { hiddenEditsAmong, refuseHiddenEdits } from './flagged.ts';
import { displacedFiles, inWorktree, refuseUntracked, untrackedInTheWay } from './obstacles.ts';
import { indexStates, snapshotFiles, stateOf, type PathStates } from './path-states.ts';
import { switchedFiles } from './switched-files.ts';

function refuseUnknown(ws: Workspace, worktree: Worktree, paths: readonly string[]): void {
  if (paths.length === 0) return;
  throw new ReplantError(
    `changes${inWorktree(ws.repo, worktree)} that are saved nowhere would be overwritten: ${listed([...new Set(paths)], 20)}`,
    'Commit them or move them away, then run the command again.',
  );
}

/** The index cannot hold a file and a directory of one name, and git drops the older without a word. */
async function displacedEntries(
  ws: Workspace,
  worktree: Worktree,
  added: readonly string[],
  named: readonly { path: string }[],
): Promise<string[]> {
  if (added.length === 0) return [];
  const files = new Set(added);
  const namedPaths = new Set(named.map(({ path }) => path));
  const others = (await stagedPaths(worktree, ws.repo.hash)).filter((path) => !namedPaths.has(path));
  const directories = directoriesOf(added);
  const replaced = [...directoriesOf(others)].filter((directory) => files.has(directory));
  return others.filter((path) => directories.has(path) || replaced.some((each) => path.startsWith(`${each}/`)));
}

/** git itself refuses to switch over a tracked file or an entry that has changed. This checks what git does not. */
export async function checkSwitch(ws: Workspace, worktree: Worktree, trees: Transition<Oid>): Promise<void> {
  const changes = await switchedFiles(ws.store, trees);
  refuseUntracked(ws.repo, worktree, untrackedInTheWay(ws.repo, worktree, changes));
  refuseHiddenEdits(ws.repo, worktree, await hiddenEditsAmong(ws, worktree, changes));
  const added = changes.filter(({ before }) => !before).map(({ path }) => path);
  refuseUnknown(ws, worktree, await displacedEntries(ws, worktree, added, changes));
}

/** For each path, the version known to the effect that its file holds. A path is left out where it holds none. */
async function knownFiles(
  ws: Workspace,
  worktree: Worktree,
  current: PathStates,
  paths: readonly PathTransition[],
): Promise<Map<string, DiskFile | null>> {
  const versions: ((transition: PathTransition) => DiskFile | null | undefined)[] = [
    ({ before }) => before.file,
    () => null,
    ({ after }) => after.file,
    ({ path, before }) => stateOf(path, before.entries[0]).file,
  ];
  const known = new Map<string, DiskFile | null>();
  for (const versionOf of versions) {
    const expected = new Map<string, DiskFile | null>();
    for (const transition of paths) {
      const version = versionOf(transition);
      if (version !== undefined && !known.has(transition.path)) expected.set(transition.path, version);
    }
    for (const path of await filesHolding(ws, worktree, current, expected)) known.set(path, expected.get(path) ?? null);
  }
  return known;
}

function hasUnknownEntry(now: PathState, { before, after }: PathTransition): boolean {
  return now.entries[0]?.stage === 0 && !sameEntries(now, before) && !sameEntries(now, after);
}

/** Gives the same transitions, starting from what is really there. */
export async function checkPaths(
  ws: Workspace,
  worktree: Worktree,
  paths: readonly PathTransition[],
): Promise<PathTransition[]> {
  const current = await indexStates(ws, worktree, pathsOf(paths));
  const onDisk = paths.filter(({ after }) => after.file !== undefined);
  snapshotFiles(ws, worktree, current, pathsOf(onDisk));
  const now = (path: string): PathState => required(current.get(path), 'state');

  const known = await knownFiles(ws, worktree, current, onDisk);
  const removed = new Set(pathsOf(onDisk.filter(({ after }) => after.file === null)));
  const displaced = displacedFiles(ws.repo, worktree, pathsOf(onDisk.filter(({ after }) => after.file)));
  const added = paths.filter(({ path, after }) => after.entries[0]?.stage === 0 && now(path).entries[0]?.stage !== 0);
  refuseUnknown(ws, worktree, [
    ...pathsOf(onDisk).filter((path) => !known.has(path)),
    ...displaced.filter((path) => !removed.has(path)),
    ...pathsOf(paths.filter((each) => hasUnknownEntry(now(each.path), each))),
    ...(await displacedEntries(ws, worktree, pathsOf(added), paths)),
  ]);
  return paths.map(({ path, before, after }) => ({
    path,
    before: { ...now(path), file: after.file === undefined ? before.file : known.get(path) },
    after,
  }));
}
