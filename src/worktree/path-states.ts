/** Reads what paths hold now, and what they would hold in a clean checkout. */
import { Cone } from '../git/cone.ts';
import { entriesAsStaged, governingEntry, storeAsStaged, type FileToStage } from '../git/as-staged.ts';
import { intendedPaths, listIndex, type ListedEntry } from '../git/index-file.ts';
import { hashObject } from '../git/objects/format.ts';
import { entriesAt } from '../git/objects/trees.ts';
import type { Worktree } from '../git/repository.ts';
import type { DiskFile, Flags, PathState, PathTransition } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import { directoriesAbove, isRegularFile, isTree, MODE, type Oid, type TreeEntry } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from './disk.ts';
import { displacedFiles } from './obstacles.ts';

export type PathStates = Map<string, PathState>;

/** Versions of files, by path. */
export interface Versions {
  onDisk: Map<string, TreeEntry>;
  staged: Map<string, TreeEntry>;
}

async function indexEntriesAt(ws: Workspace, worktree: Worktree, paths: readonly string[]): Promise<ListedEntry[]> {
  const listing = await listIndex(worktree.git);
  const wanted = new Set(paths);
  const sparseDirectories = new Map(
    listing.filter(({ path }) => path.endsWith('/')).map(({ path, oid }) => [path, oid]),
  );
  const expanded = paths.map(async (path): Promise<ListedEntry[]> => {
    const directory = directoriesAbove(path).find((each) => sparseDirectories.has(`${each}/`));
    if (directory === undefined) return [];
    const rest = path.slice(directory.length + 1);
    const entry = (await entriesAt(ws.store, required(sparseDirectories.get(`${directory}/`), 'tree'), [rest])).get(
      rest,
    );
    return entry && !isTree(entry) ? [{ ...entry, path, stage: 0, skipped: true }] : [];
  });
  return [
    ...listing.filter(({ path }) => wanted.has(path)),
    ...(await Promise.all(sparseDirectories.size ? expanded : [])).flat(),
  ];
}

/** The index alone; the states leave the disk as it is. */
export async function indexStates(ws: Workspace, worktree: Worktree, paths: readonly string[]): Promise<PathStates> {
  const states: PathStates = new Map(paths.map((path) => [path, { entries: [] }]));
  const listed = paths.length ? await indexEntriesAt(ws, worktree, paths) : [];
  for (const { skipped, assumed, ...entry } of listed) {
    const state = required(states.get(entry.path), 'state');
    state.entries.push(entry);
    if (skipped) state.flag = 'skip';
    if (assumed) state.assumed = true;
  }
  const emptyBlob = hashObject(ws.repo.hash, { type: 'blob', data: Buffer.alloc(0) });
  // An entry that `git add -N` made looks like an empty file, so git is asked only where there is one.
  const intended = listed.some(({ oid }) => oid === emptyBlob) ? await intendedPaths(worktree.git) : [];
  for (const path of intended) {
    if (states.has(path)) states.set(path, { entries: [], flag: 'intent' });
  }
  return states;
}

/** Adds the files to the states. Their exact bytes go into the object store, in memory until a transaction keeps them. */
export function snapshotFiles(ws: Workspace, worktree: Worktree, states: PathStates, paths: readonly string[]): void {
  const disk = new Disk(worktree);
  for (const path of paths) {
    const file = disk.read(path);
    required(states.get(path), 'state').file = file
      ? { mode: file.mode, oid: ws.store.add('blob', file.data), raw: true }
      : null;
  }
}

export async function currentStates(ws: Workspace, worktree: Worktree, paths: readonly string[]): Promise<PathStates> {
  const states = await indexStates(ws, worktree, paths);
  snapshotFiles(ws, worktree, states, paths);
  return states;
}

export function stateOf(path: string, entry: TreeEntry | undefined, hidden = false): PathState {
  if (!entry || isTree(entry)) return { entries: [], file: null };
  const { mode, oid } = entry;
  const entries = [{ path, stage: 0 as const, mode, oid }];
  if (hidden) return { entries, flag: 'skip', file: null };
  return { entries, file: mode === MODE.submodule ? null : { mode, oid } };
}

export async function cleanStates(
  ws: Workspace,
  worktree: Worktree,
  tree: Oid,
  paths: readonly string[],
): Promise<PathStates> {
  const cone = await Cone.of(ws.repo, worktree);
  const [entries, outside] = await Promise.all([entriesAt(ws.store, tree, paths), cone.outside(paths)]);
  return new Map(paths.map((path) => [path, stateOf(path, entries.get(path), outside.has(path))]));
}

/** In a sparse checkout, the patterns decide on skip-worktree. */
export function flagsOfUser(cone: Cone, { flag, assumed }: Flags): Flags {
  return { ...(flag === 'skip' && !cone.isSparse ? { flag } : {}), ...(assumed ? { assumed } : {}) };
}

export function transitions(before: PathStates, after: PathStates): PathTransition[] {
  return [...after].map(([path, state]) => ({ path, before: required(before.get(path), 'state'), after: state }));
}

/**
 * Drops the local changes at these paths, and the files that have taken their place. The transitions hold it all.
 * A path that stays in the index keeps the user's flags.
 */
export async function transitionsToClean(
  ws: Workspace,
  worktree: Worktree,
  tree: Oid,
  paths: readonly string[],
): Promise<PathTransition[]> {
  const clean = await cleanStates(ws, worktree, tree, paths);
  const written = [...clean].filter(([, { file }]) => file).map(([path]) => path);
  for (const path of displacedFiles(ws.repo, worktree, written)) {
    if (!clean.has(path)) clean.set(path, stateOf(path, undefined));
  }
  const cone = await Cone.of(ws.repo, worktree);
  return transitions(await currentStates(ws, worktree, [...clean.keys()]), clean).map((each) =>
    each.after.entries.length ? { ...each, after: { ...each.after, ...flagsOfUser(cone, each.before) } } : each,
  );
}

/** What `git add` would stage for each of these files. `current` must hold raw snapshots. */
export function entriesFromDisk(
  worktree: Worktree,
  current: PathStates,
  paths: readonly string[],
): Promise<Map<string, TreeEntry>> {
  const files = paths.flatMap((path) => {
    const state = current.get(path);
    return state?.file ? [{ path, indexed: governingEntry(state.entries) }] : [];
  });
  return entriesAsStaged(worktree.git, files, { store: true });
}

/** Stores what `git add` would stage for the path, if its file held these bytes. */
export async function blobFromBytes(
  ws: Workspace,
  worktree: Worktree,
  path: string,
  { entries }: PathState,
  data: Buffer,
): Promise<Oid> {
  const indexed = governingEntry(entries);
  const indexedData = indexed && isRegularFile(indexed) ? await ws.store.read(indexed.oid, 'blob') : undefined;
  return storeAsStaged(worktree.git, { path, indexed }, data, indexedData);
}

/** The paths whose file on disk is the expected one. `current` must hold raw snapshots. */
export async function matchingFiles(
  ws: Workspace,
  worktree: Worktree,
  current: PathStates,
  expected: ReadonlyMap<string, DiskFile | null | undefined>,
): Promise<Set<string>> {
  const same = new Set<string>();
  const filtered: FileToStage[] = [];
  const trustsFileMode = ws.repo.config.flag('core.fileMode') ?? true;
  const hasLinks = ws.repo.config.flag('core.symlinks') ?? true;
  const modeOnDisk = ({ mode }: DiskFile): string => (mode === MODE.symlink && !hasLinks ? MODE.file : mode);
  for (const [path, file] of expected) {
    const actual = current.get(path)?.file ?? null;
    if (file === undefined || (!file && !actual)) same.add(path);
    else if (!file || !actual || (trustsFileMode && modeOnDisk(file) !== actual.mode)) continue;
    else if (file.oid === actual.oid) same.add(path);
    else if (!file.raw && isRegularFile(actual)) filtered.push({ path, indexed: file });
  }
  for (const [path, { oid }] of await entriesAsStaged(worktree.git, filtered)) {
    if (oid === expected.get(path)?.oid) same.add(path);
  }
  return same;
}
