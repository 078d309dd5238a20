/** Files marked skip-worktree or assume-unchanged, whose edits `git status` does not show. */
import { Cone } from '../git/cone.ts';
import { flaggedEntries } from '../git/index-scan.ts';
import type { PathChange } from '../git/objects/trees.ts';
import type { Repository, Worktree } from '../git/repository.ts';
import {
  pathsEffect,
  reversed,
  type Effect,
  type Flags,
  type PathTransition,
  type Transition,
} from '../model/effects.ts';
import { ReplantError } from '../model/errors.ts';
import { MODE, pathsOf, type IndexEntry, type Oid, type TreeEntry } from '../model/objects.ts';
import { listed } from '../text/display.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from './disk.ts';
import { inWorktree } from './obstacles.ts';
import { switchEffect } from './effect-batch.ts';
import { flagsOfUser, matchingFiles, stateOf, type PathStates } from './path-states.ts';

export interface Flagged extends IndexEntry {
  /** Empty where only a sparse checkout has set one. */
  flags: Flags;
}

export function hasFlags({ flag, assumed }: Flags): boolean {
  return flag !== undefined || assumed === true;
}

export async function flaggedFiles({ repo }: Workspace, worktree: Worktree): Promise<Flagged[]> {
  const entries = await flaggedEntries(worktree, repo.hash);
  if (entries.length === 0) return [];
  const cone = await Cone.of(repo, worktree);
  return entries.map(({ skipped, assumed, ...entry }) => ({
    ...entry,
    flags: flagsOfUser(cone, { flag: skipped ? 'skip' : undefined, assumed }),
  }));
}

/** The flagged files among those that change. */
export function flaggedAmong(flagged: readonly Flagged[], changes: readonly { path: string }[]): Flagged[] {
  if (flagged.length === 0) return [];
  const changed = new Set(pathsOf(changes));
  return flagged.filter(({ path }) => changed.has(path));
}

/** Those at which the disk holds something else than the index. A file that is only missing has nothing to lose. */
export async function hiddenEdits(ws: Workspace, worktree: Worktree, flagged: readonly Flagged[]): Promise<string[]> {
  const disk = new Disk(worktree);
  const current: PathStates = new Map();
  const expected = new Map<string, TreeEntry>();
  for (const { path, mode, oid, flags } of flagged) {
    const isBlocked = hasFlags(flags) && disk.blockerOf(path) !== undefined;
    if (mode === MODE.submodule || !(disk.stat(path) || isBlocked)) continue;
    const file = disk.read(path);
    current.set(path, {
      entries: [],
      file: file ? { mode: file.mode, oid: ws.store.idOf('blob', file.data), raw: true } : null,
    });
    expected.set(path, { mode, oid });
  }
  const same = await matchingFiles(ws, worktree, current, expected);
  return [...expected.keys()].filter((path) => !same.has(path));
}

/** The flagged files among those that change, where they hide an edit. */
export async function hiddenEditsAmong(
  ws: Workspace,
  worktree: Worktree,
  changes: readonly { path: string }[],
): Promise<string[]> {
  return hiddenEdits(ws, worktree, flaggedAmong(await flaggedFiles(ws, worktree), changes));
}

export function refuseHiddenEdits(repo: Repository, worktree: Worktree, paths: readonly string[]): void {
  const [first] = paths;
  if (first === undefined) return;
  const show = ['--no-skip-worktree', '--no-assume-unchanged'].map((option) =>
    shellLine(['git', 'update-index', option, '--', first]),
  );
  throw new ReplantError(
    `edits${inWorktree(repo, worktree)} that skip-worktree or assume-unchanged hides from git status are in the way: ${listed(paths, 20)}`,
    `Make each visible, then commit or stash it and try again: ${show.join(' && ')}`,
  );
}

/**
 * A switch that keeps the flags. git would drop assume-unchanged from a file that it writes, and takes a flagged file
 * for an edited one once its timestamp is stale. So the flags come off before, and go on again after.
 */
export function switchKeepingFlags(
  worktree: Worktree,
  trees: Transition<Oid>,
  changes: readonly PathChange[],
  flagged: readonly Flagged[],
): Effect[] {
  const flagsAt = new Map(flagged.filter(({ flags }) => hasFlags(flags)).map(({ path, flags }) => [path, flags]));
  const flaggedChanges = changes.filter(({ path, before }) => before && flagsAt.has(path));
  const flagging = (side: 'before' | 'after'): PathTransition[] =>
    flaggedChanges.flatMap((change) => {
      const { path } = change;
      const { entries } = stateOf(path, change[side]);
      return entries.length ? [{ path, before: { entries }, after: { entries, ...flagsAt.get(path) } }] : [];
    });
  return [
    ...pathsEffect(worktree.id, flagging('before').map(reversed)),
    ...switchEffect(worktree.id, trees.before, trees.after),
    ...pathsEffect(worktree.id, flagging('after')),
  ];
}
