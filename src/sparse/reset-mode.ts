/**
 * The reflog does not name a reset's mode, but the files in the cone show it. A mixed reset leaves their changes on
 * disk, from where they may have gone into a stash or a commit. If they are in none of these, they were thrown away.
 */
import { hasWholeTreeCache } from '../git/index-file.ts';
import { entryAt, type PathChange } from '../git/objects/trees.ts';
import type { LocalChange } from '../git/status.ts';
import { isRegularFile, MODE, pathsOf, type Oid, type TreeEntry } from '../model/objects.ts';
import type { Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';
import type { HeadMoves, Move } from './head-moves.ts';

const FILES_COMPARED = 20;

export interface Checkout {
  ws: Workspace;
  head: Oid;
  moves: HeadMoves;
  local: readonly LocalChange[];
}

/** Where a later version of a file was found. */
type Place = 'files' | 'head' | 'stash' | Ref;

export interface ConeChanges {
  fate: 'kept' | 'discarded' | 'unknown';
  /** Where the kept ones are now. */
  places: Place[];
}

interface Version {
  place: Place;
  data: Buffer | undefined;
}

async function contentOf({ store }: Workspace, entry: TreeEntry | undefined): Promise<Buffer | undefined> {
  return entry && (isRegularFile(entry) || entry.mode === MODE.symlink) ? store.read(entry.oid, 'blob') : undefined;
}

/** 1 if the version is more like the file before the reset, -1 if more like the file after it, and otherwise 0. */
async function likeness(ws: Workspace, { before, after }: PathChange, { data }: Version): Promise<number> {
  if (!before) return data ? -1 : 1;
  if (!after && !data) return -1;
  const linesOf = (bytes: Buffer | undefined): Set<string> => new Set(bytes?.toString('latin1').split(/\r?\n/));
  const old = linesOf(await contentOf(ws, before));
  const next = linesOf(await contentOf(ws, after));
  const now = linesOf(data);
  const balance = (own: Set<string>, other: Set<string>): number =>
    [...own].filter((line) => !other.has(line)).reduce((sum, line) => sum + (now.has(line) ? 1 : -1), 0);
  const sign = Math.sign(balance(old, next) - balance(next, old));
  // A new file with other lines may have been rewritten, or made again after a hard reset.
  return after ? sign : Math.max(sign, 0);
}

/** What the user has made of the file since the reset. A version that only a switch or a pull brought says nothing. */
async function laterVersions({ ws, head, moves, local }: Checkout, reset: Move, path: string): Promise<Version[]> {
  const entryIn = async (commit: Oid): Promise<TreeEntry | undefined> =>
    entryAt(ws.store, await ws.store.treeOf(commit), path);
  const versions: Version[] = [];
  const data = new Disk(ws.repo.here).read(path)?.data;
  if (pathsOf(local).includes(path) || (data && !(await entryIn(head)))) versions.push({ place: 'files', data });
  for (const { changes } of await moves.stashesSince(reset)) {
    const stashed = changes.find((change) => change.path === path);
    if (stashed) versions.push({ place: 'stash', data: await contentOf(ws, stashed.after) });
  }
  // The tips count, and not the commits themselves, which may have been amended or thrown away since.
  const tips = new Map<Place, Oid>();
  for (const commit of moves.since(reset).filter(({ kind }) => kind === 'commit')) {
    if (!pathsOf(await moves.changesOf(commit)).includes(path)) continue;
    tips.set('head', head);
    const branch = await moves.branchOf(commit);
    if (branch) tips.set(branch, branch.oid);
  }
  for (const [place, tip] of tips) versions.push({ place, data: await contentOf(ws, await entryIn(tip)) });
  return versions;
}

export async function traceConeChanges(
  checkout: Checkout,
  reset: Move,
  inside: readonly PathChange[],
): Promise<ConeChanges> {
  const files = inside.filter(({ before, after }) => before?.mode !== MODE.submodule && after?.mode !== MODE.submodule);
  const places: Place[] = [];
  let votes = 0;
  for (const change of files.slice(0, FILES_COMPARED)) {
    let vote = -1;
    for (const version of await laterVersions(checkout, reset, change.path)) {
      const like = await likeness(checkout.ws, change, version);
      if (like > 0) places.push(version.place);
      vote = Math.max(vote, like);
    }
    votes += vote;
  }
  if (votes === 0) return { fate: 'unknown', places };
  return { fate: votes > 0 ? 'kept' : 'discarded', places };
}

/** Whether this reset or a later one is known to have been --hard, by other signs than the files in the cone. */
export async function endedInHardReset({ ws, moves, local }: Checkout, reset: Move): Promise<boolean> {
  const later = moves.since(reset);
  if (later.some(({ message }) => message.startsWith('replant: reset --hard'))) return true;
  const [latest = reset] = later;
  // A commit or a switch renews the index's cache of trees too, and a sparse index always has it whole.
  if (later.some(({ kind }) => kind !== 'reset') || ws.repo.config.flag('index.sparse')) return false;
  const mayBeStash = latest.from === latest.oid && (local.length > 0 || (await moves.stashesSince(reset)).length > 0);
  return !mayBeStash && hasWholeTreeCache(ws.repo.here.gitDir);
}
