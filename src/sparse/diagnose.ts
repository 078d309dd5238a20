/** What is wrong with a sparse checkout, and the changes that put it right. None overwrites a file. */
import { Cone } from '../git/cone.ts';
import { listIndex, type ListedEntry } from '../git/index-file.ts';
import { changedFiles } from '../git/objects/trees.ts';
import { localChanges } from '../git/status.ts';
import type { PathTransition } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import { MODE, pathsOf, sameEntry, shortOid } from '../model/objects.ts';
import { OperationLog } from '../storage/operation-log.ts';
import { count } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';
import { hiddenEditsAmong } from '../worktree/flagged.ts';
import { currentStates, indexStates, stateOf } from '../worktree/path-states.ts';
import { hiddenWork } from './hidden-work.ts';

export interface Diagnosis {
  id: string;
  message: string;
  paths: string[];
  /** Absent where only the user can decide. */
  repair?: { description: string; paths: PathTransition[] };
  /** Worth knowing, and no damage. */
  harmless?: boolean;
}

interface Shown {
  transition: PathTransition;
  time: number;
}

/** Paths outside the cone that our own resets and repairs made visible on purpose, newest first. */
function shownOnPurpose(ws: Workspace): Map<string, Shown> {
  const shown = new Map<string, Shown>();
  const seen = new Set<string>();
  for (const { operation } of new OperationLog(ws.repo).standing(() => undefined)) {
    if (operation.worktree !== ws.repo.here.id || !operation.local) continue;
    for (const transition of [...operation.local.first, ...operation.local.last].reverse()) {
      const { path, before, after } = transition;
      // Undoing a repair brings the damage back, so it does not count as showing the path on purpose.
      const isDamageRestored =
        operation.kind === 'undo' && before.flag === 'skip' && sameEntry(before.entries[0], after.entries[0]);
      if (
        !seen.has(path) &&
        after.flag !== 'skip' &&
        !isDamageRestored &&
        (operation.kind !== 'undo' || after.entries.length)
      )
        shown.set(path, { transition, time: operation.time });
      seen.add(path);
    }
  }
  return shown;
}

function finding(id: string, message: string, description: string, paths: PathTransition[]): Diagnosis[] {
  return paths.length ? [{ id, message, paths: pathsOf(paths), repair: { description, paths } }] : [];
}

async function hiddenByReset(ws: Workspace, cone: Cone, shown: ReadonlyMap<string, Shown>): Promise<Diagnosis[]> {
  const disk = new Disk(ws.repo.here);
  const changes = (await hiddenWork(ws, cone)).filter(({ path, time }) => (shown.get(path)?.time ?? 0) < time);
  const states = await indexStates(ws, ws.repo.here, pathsOf(changes));
  const stillHidden = changes.filter(({ path, lost, left }) => {
    const {
      entries: [entry],
      flag,
    } = required(states.get(path), 'state');
    const isFree = !disk.stat(path) && disk.blockerOf(path) === undefined && lost?.mode !== MODE.submodule;
    return isFree && sameEntry(entry, left) && !sameEntry(entry, lost) && (lost !== undefined || flag === 'skip');
  });
  const paths = stillHidden.map(({ path, lost }): PathTransition => {
    const before = required(states.get(path), 'state');
    return { path, before: { ...before, file: null }, after: { entries: before.entries, file: lost ?? null } };
  });
  const doubt = stillHidden.every(({ unsure }) => unsure) ? ' If that reset was --hard, they were meant to go.' : '';
  const message = `A reset from ${shortOid(stillHidden[0]?.from ?? '')} hid changes to ${count(paths.length, 'file')} outside the cone: git status does not show them, and the next commit would lack them.${doubt}`;
  return finding('hidden-work', message, 'bring them back as uncommitted changes', paths);
}

/** The index's files. A sparse index may hold a directory as one entry although the patterns now include it. */
async function expandedEntries(ws: Workspace, cone: Cone, listing: readonly ListedEntry[]): Promise<ListedEntry[]> {
  const sparseDirectories = listing.filter(({ path }) => path.endsWith('/'));
  const outside = await cone.outside(sparseDirectories.map(({ path }) => `${path}file`));
  const wanted = sparseDirectories.filter(({ path }) => !outside.has(`${path}file`));
  const files = await Promise.all(wanted.map(({ path, oid }) => changedFiles(ws.store, ws.store.emptyTree, oid, path)));
  const inside = files
    .flat()
    .map(({ path, after }): ListedEntry => ({ ...required(after, 'file'), path, stage: 0, skipped: true }));
  return [
    ...listing.filter(({ path, stage, mode }) => !path.endsWith('/') && stage === 0 && mode !== MODE.submodule),
    ...inside,
  ];
}

function oddSettings(cone: Cone): Diagnosis[] {
  if (cone.config.flag('core.sparseCheckout') && cone.patterns === undefined) {
    const message =
      'core.sparseCheckout is on, but there are no patterns. Choose some with "git sparse-checkout set <dir>", or run "git sparse-checkout disable".';
    return [{ id: 'no-patterns', message, paths: [] }];
  }
  if (!cone.isSparse || cone.isCone || !cone.config.flag('core.sparseCheckoutCone')) return [];
  const message =
    'Cone mode is on, but the patterns are not whole directories. Set them again with "git sparse-checkout set", with --no-cone to keep them as they are.';
  return [{ id: 'not-a-cone', message, paths: [] }];
}

export async function diagnose(ws: Workspace): Promise<Diagnosis[]> {
  const { here } = ws.repo;
  if (here.root === undefined || ws.refs.headOid === undefined) return [];
  const cone = await Cone.of(ws.repo, here);
  const disk = new Disk(here);
  const [listing, local] = await Promise.all([listIndex(here.git), localChanges(here.git)]);
  const entries = await expandedEntries(ws, cone, listing);
  const outside = await cone.outside(pathsOf(entries));
  const shown = shownOnPurpose(ws);
  const hidden = cone.isSparse ? await hiddenByReset(ws, cone, shown) : [];
  const isHidden = new Set(hidden.flatMap(({ paths }) => paths));
  const changed = new Set(pathsOf(local.filter((change) => change.unstaged)));
  const isShownOnPurpose = (entry: ListedEntry): boolean =>
    sameEntry(shown.get(entry.path)?.transition.after.entries[0], entry) && changed.has(entry.path);

  const exposed = entries.filter(
    (entry) => outside.has(entry.path) && !entry.skipped && !isShownOnPurpose(entry) && !isHidden.has(entry.path),
  );
  const absent = exposed.filter(({ path }) => !disk.stat(path));
  const present = exposed.filter(({ path }) => disk.stat(path));
  for (const path of await hiddenEditsAmong(ws, here, present)) changed.add(path);
  const edited = present.filter(({ path }) => changed.has(path));
  const leftBehind = present.filter(({ path }) => !changed.has(path));
  const missing = entries.filter(
    ({ path, skipped }) => skipped && !outside.has(path) && !disk.stat(path) && disk.blockerOf(path) === undefined,
  );
  const leftBehindStates = await currentStates(ws, here, pathsOf(leftBehind));
  const where = cone.isSparse ? 'the sparse patterns include' : 'this is no sparse checkout, so it should have';
  return [
    ...hidden,
    ...finding(
      'false-deletions',
      `git status shows ${count(absent.length, 'file')} outside the cone as deleted, only because the index has lost their skip-worktree bits.`,
      'set the bits again',
      absent.map((entry) => ({
        path: entry.path,
        before: { entries: stateOf(entry.path, entry).entries },
        after: { ...stateOf(entry.path, entry, true), file: undefined },
      })),
    ),
    ...finding(
      'left-behind',
      `A merge or another tool left ${count(leftBehind.length, 'unchanged file')} outside the cone on disk.`,
      'remove them from the disk; they stay in the index',
      leftBehind.map((entry) => ({
        path: entry.path,
        before: required(leftBehindStates.get(entry.path), 'state'),
        after: stateOf(entry.path, entry, true),
      })),
    ),
    ...(edited.length
      ? [
          {
            id: 'modified-outside',
            message: `Outside the cone, you have changed ${count(edited.length, 'file')}. They are kept; "git add --sparse" stages them.`,
            paths: pathsOf(edited),
            harmless: true,
          },
        ]
      : []),
    ...finding(
      'missing-files',
      `The index hides ${count(missing.length, 'file')}, but ${where} them.`,
      'check them out',
      missing.map((entry) => ({
        path: entry.path,
        before: stateOf(entry.path, entry, true),
        after: stateOf(entry.path, entry),
      })),
    ),
    ...oddSettings(cone),
  ];
}
