/** Every change to refs, the index or files, as data with a before and an after. A worktree is named by its id. */
import { sameEntry, type IndexEntry, type Oid, type TreeEntry } from './objects.ts';
import { branchOfSetting, nameAfter, shortRefName, type BranchRename, type Head, type RefUpdate } from './refs.ts';

export interface DiskFile extends TreeEntry {
  /** The blob is the exact bytes on disk. Otherwise it passes through filters and line-ending rules on its way. */
  raw?: boolean;
}

/** The bits of an index entry. */
export interface Flags {
  /** git's skip-worktree and intent-to-add bits. */
  flag?: 'skip' | 'intent';
  /** git's assume-unchanged bit. */
  assumed?: boolean;
}

/** One path, in the index and on disk. */
export interface PathState extends Flags {
  entries: IndexEntry[];
  /** Null where there is no file; absent where the disk is left alone. */
  file?: DiskFile | null;
}

export interface Transition<T> {
  before: T;
  after: T;
}

export type PathTransition = { path: string } & Transition<PathState>;
export type SettingChange = { key: string } & Transition<string[]>;

export type Effect =
  /** Takes the index and the files from one tree to another, as `git switch` does. */
  | ({ kind: 'switch'; worktree: string } & Transition<Oid>)
  | { kind: 'paths'; worktree: string; paths: PathTransition[] }
  | ({ kind: 'head'; worktree: string; message: string } & Transition<Head>)
  /** One of git's own notes of what is going on, such as CHERRY_PICK_HEAD or MERGE_MSG. */
  | ({ kind: 'marker'; worktree: string; name: string } & Transition<string | null>)
  /** A scratch worktree, by the commit that it has checked out. Files that a tree in `held` has need no saving when it goes. */
  | ({ kind: 'scratch'; worktree: string; owner: string; held?: Oid[] } & Transition<Oid | null>)
  | ({ kind: 'setting' } & SettingChange)
  /** Renames a branch that is at `commit`, as `git branch -m` does. */
  | ({ kind: 'rename'; commit: Oid } & Transition<string>)
  /** One of git-replant's own files, by its path in the common git directory. */
  | { kind: 'record'; path: string; after: string | null }
  | { kind: 'stash'; commit: Oid; message: string };

/** Effects that happen together or not at all. */
export interface Transaction {
  /** For the reflog, and for the message after a crash. */
  title: string;
  /** These may fail, and are then taken back. */
  first: Effect[];
  /** The point of no return. */
  refs: RefUpdate[];
  /** These follow, after a crash too. */
  last: Effect[];
  /** What the user must hear once it has happened. After a crash, the recovery says it. */
  warnings?: string[];
}

export function reversed<T extends Transition<unknown>>(change: T): T {
  return { ...change, before: change.after, after: change.before };
}

export function settingAfter(renames: readonly BranchRename[], change: SettingChange): SettingChange {
  const branch = branchOfSetting(change.key);
  if (branch === undefined) return change;
  const variable = change.key.slice(change.key.lastIndexOf('.') + 1);
  return { ...change, key: `branch.${shortRefName(nameAfter(renames, branch))}.${variable}` };
}

export function sameEntries(a: PathState, b: PathState): boolean {
  const same = (entry: IndexEntry, n: number): boolean =>
    entry.stage === b.entries[n]?.stage && sameEntry(entry, b.entries[n]);
  return a.entries.length === b.entries.length && a.entries.every(same);
}

export function sameIndexState(a: PathState, b: PathState): boolean {
  return a.flag === b.flag && Boolean(a.assumed) === Boolean(b.assumed) && sameEntries(a, b);
}

export function pathsEffect(worktree: string, paths: PathTransition[]): Effect[] {
  return paths.length ? [{ kind: 'paths', worktree, paths }] : [];
}

/** The trees and blobs that the effects need, forwards or backwards. */
export function contentsOf(effects: readonly Effect[]): TreeEntry[] {
  return effects.flatMap((effect): TreeEntry[] => {
    if (effect.kind === 'switch') return [effect.before, effect.after].map((oid) => ({ mode: '40000', oid }));
    if (effect.kind === 'scratch') return (effect.held ?? []).map((oid) => ({ mode: '40000', oid }));
    if (effect.kind !== 'paths') return [];
    const states = effect.paths.flatMap(({ before, after }) => [before, after]);
    return states.flatMap(({ entries, file }) => (file ? [...entries, file] : entries));
  });
}
