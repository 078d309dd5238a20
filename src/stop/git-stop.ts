/** A stop that plain git made. Nothing about it is stored: it is read from git's own state each time. */
import type { ConflictSet } from '../conflict/model/conflict-set.ts';
import { markedEntries } from '../conflict/model/marked-files.ts';
import { fileHasMarkers } from '../conflict/model/marker-lines.ts';
import { resolutionStoreOf } from '../conflict/remembered.ts';
import { conflictsInIndex } from '../conflict/sources/from-index.ts';
import { labelsOnDisk } from '../conflict/sources/git-labels.ts';
import {
  appliedStash,
  branchOf,
  historyOf,
  incomingOfCommand,
  incomingOfNoCommand,
  namesOf,
  type Incoming,
} from '../conflict/sources/git-sides.ts';
import { unmergedEntries } from '../git/index-file.ts';
import { entriesAt } from '../git/objects/trees.ts';
import { readRef } from '../git/refs.ts';
import type { Worktree } from '../git/repository.ts';
import { pathsAwaitedByRerere, resolveUndoEntries } from '../git/resolved-paths.ts';
import { localChanges } from '../git/status.ts';
import { readStoppedCommand, type StoppedCommand } from '../git/stopped-command.ts';
import { isTree, pathsOf, sameEntry, type IndexEntry, type Oid } from '../model/objects.ts';
import { noStop, readStop, type Stop } from '../storage/stop-file.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';

export interface GitStop extends Pick<Stop, 'settled' | 'reused'> {
  /** Undefined where no command waits for these conflicts, as after `git stash pop`. */
  command: StoppedCommand | undefined;
  place: Worktree & { root: string };
  head: Oid | undefined;
  branch: string;
  incoming: Incoming;
  set: ConflictSet;
  /** Stays the same while conflicts are resolved, and changes when git goes on or the conflicts are wiped. */
  identity: string;
}

export type AnyStop = Stop | GitStop;

interface GitState {
  command: StoppedCommand | undefined;
  head: Oid | undefined;
  unmerged: IndexEntry[];
  resolved: IndexEntry[];
}

export function isGitStop(stop: AnyStop): stop is GitStop {
  return 'identity' in stop;
}

async function readState({ repo, git }: Workspace): Promise<GitState> {
  const [command, head, unmerged, undone] = await Promise.all([
    readStoppedCommand(repo, repo.here),
    readRef(git, 'HEAD'),
    unmergedEntries(git),
    resolveUndoEntries(git),
  ]);
  const open = new Set(pathsOf(unmerged));
  return { command, head, unmerged, resolved: undone.filter(({ path }) => !open.has(path)) };
}

function identityOf({ command, head, unmerged, resolved }: GitState): string {
  const stages = [...unmerged, ...resolved].map(({ path, stage, oid }) => `${stage} ${oid} ${path}`);
  return JSON.stringify([command, head, stages.sort()]);
}

export async function isStillAt(ws: Workspace, stop: GitStop): Promise<boolean> {
  return identityOf(await readState(ws)) === stop.identity;
}

/** git goes on remembering a conflict after its resolution has been committed. */
async function uncommitted({ store, git }: Workspace, { head, resolved }: GitState): Promise<IndexEntry[]> {
  if (resolved.length === 0) return [];
  const inHead = await entriesAt(store, await store.treeOf(head ?? null), pathsOf(resolved));
  const staged = new Set(pathsOf((await localChanges(git)).filter((change) => change.staged)));
  const committed = resolved.filter((entry) => {
    const now = inHead.get(entry.path);
    return entry.stage === 2 && !staged.has(entry.path) && now && !isTree(now) && !sameEntry(now, entry);
  });
  const paths = new Set(pathsOf(committed));
  return resolved.filter(({ path }) => !paths.has(path));
}

async function filledInByRerere(
  ws: Workspace,
  { merge }: ConflictSet,
  unmerged: readonly IndexEntry[],
): Promise<string[]> {
  const { here } = ws.repo;
  const awaited = resolutionStoreOf(ws.repo) === 'rerere' ? pathsAwaitedByRerere(here) : undefined;
  if (!awaited) return [];
  const disk = new Disk(here);
  const stages = unmerged.filter(({ path }) => !awaited.includes(path));
  return [...(await markedEntries(ws, { ...merge, stages })).keys()].filter((path) => {
    const file = disk.read(path);
    return file && !fileHasMarkers(file.data, merge.labels);
  });
}

async function stopOf(ws: Workspace, place: GitStop['place'], state: GitState): Promise<GitStop> {
  const { unmerged, head } = state;
  // While a rebase is paused, any conflict comes from something that the user has run since.
  const isPaused = state.command?.waitsFor !== undefined;
  const command = isPaused && unmerged.length ? undefined : state.command;
  const stages = command?.waitsFor ? [] : [...unmerged, ...(await uncommitted(ws, state))];
  const known = command && (await incomingOfCommand(ws, command));
  const expected = known
    ? { base: 'base', onto: 'HEAD', commit: known.label }
    : { base: 'Stash base', onto: 'Updated upstream', commit: 'incoming' };
  const labels = await labelsOnDisk(ws, place, stages, expected);
  const incoming = known ?? (await incomingOfNoCommand(ws, stages, labels.commit));
  const names = await namesOf(ws, command, incoming);
  const set = await conflictsInIndex(ws, place, {
    commit: incoming.commit?.oid ?? ws.store.emptyTree,
    names,
    history: stages.length ? await historyOf(ws, command, incoming, names) : undefined,
    labels: labels.commit === expected.commit ? { ...labels, commit: incoming.label } : labels,
    trees: incoming.trees,
    commits: incoming.commits,
    stages,
  });
  return {
    command,
    place,
    head,
    branch: branchOf(ws, state.command),
    incoming,
    set,
    identity: identityOf(state),
    settled: [],
    reused: await filledInByRerere(ws, set, unmerged),
  };
}

/** With `orResolvedStash`, a stash entry whose conflicts are all resolved counts until they are committed. */
export async function findGitStop(ws: Workspace, { orResolvedStash = false } = {}): Promise<GitStop | undefined> {
  const { here } = ws.repo;
  if (here.root === undefined) return undefined;
  const state = await readState(ws);
  const isWaiting = state.command !== undefined || state.unmerged.length > 0;
  if (!isWaiting && !(orResolvedStash && state.resolved.length)) return undefined;
  await ws.refresh();
  if (!isWaiting && !(await appliedStash(ws, await uncommitted(ws, state)))) return undefined;
  return stopOf(ws, { ...here, root: here.root }, state);
}

/** A replay's own stop comes first, since to git it looks like a cherry-pick. */
export async function requireAnyStop(ws: Workspace): Promise<AnyStop> {
  const stop = readStop(ws.repo.here) ?? (await findGitStop(ws, { orResolvedStash: true }));
  if (!stop) throw noStop();
  return stop;
}
