/** A conflict is resolved once: through git's rerere where that is on, and through our own store otherwise. */
import { inBatches } from '../model/lists.ts';
import { hasMarkers, textBytes } from '../conflict/model/markers.ts';
import { entryText } from '../conflict/model/entry-text.ts';
import { markedEntries, markedFiles, type MarkedFile } from '../conflict/model/marked-files.ts';
import { fileHasMarkers } from '../conflict/model/marker-lines.ts';
import { LARGEST_FILE_REMEMBERED } from '../conflict/model/size-limits.ts';
import { stagesByPath } from '../model/conflict-groups.ts';
import { resolutionsInMerges } from '../conflict/sources/merge-resolutions.ts';
import { forget, resolutionStoreOf, recall, remember } from '../conflict/remembered.ts';
import type { Worktree } from '../git/repository.ts';
import { rerere } from '../git/rerere.ts';
import { UnreadableFile } from '../storage/versioned-file.ts';
import { pathsEffect, type PathState } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import type { MergeResult } from '../model/merge.ts';
import { isRegularFile } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';
import { currentStates, entriesFromDisk, stateOf, transitions } from '../worktree/path-states.ts';
import { execute } from '../transaction/executor.ts';
import { reflogMessage } from '../transaction/reflog-messages.ts';
import { discardSavedFor, savedTexts } from './saved-texts.ts';
import type { Staged } from './stage-stop.ts';
import { stopRecord, type Stop } from '../storage/stop-file.ts';

async function resolvedByRerere(ws: Workspace, merge: MergeResult, place: Worktree): Promise<string[]> {
  const marked = await markedEntries(ws, merge);
  if (marked.size === 0) return [];
  await rerere(place.git);
  const disk = new Disk(place);
  const isResolved = (data: Buffer | undefined): boolean => !!data && !fileHasMarkers(data, merge.labels);
  return [...marked.keys()].filter((path) => isResolved(disk.read(path)?.data));
}

export async function recalled(
  ws: Workspace,
  files: readonly MarkedFile[],
  warnings: string[],
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const { path, pieces } of files) {
    const text = await recall(ws, pieces).catch((error: unknown) => {
      if (!(error instanceof UnreadableFile)) throw error;
      warnings.push(`${error.message}; it was not used`);
    });
    if (text !== undefined) texts.set(path, text);
  }
  return texts;
}

/** Fills in what is remembered. With rerere.autoUpdate, it is staged too. */
export async function reuseResolutions(ws: Workspace, stop: Stop, place: Worktree): Promise<Staged> {
  const memory = resolutionStoreOf(ws.repo);
  const warnings: string[] = [];
  const saved = await savedTexts(ws, stop, warnings);
  const marked = memory === 'off' ? [] : await markedFiles(ws, stop.halt.merge);
  const files = marked.filter(({ path }) => !saved.has(path));
  const knownToRerere = memory === 'rerere' ? await resolvedByRerere(ws, stop.halt.merge, place) : [];
  const byRerere = knownToRerere.filter((path) => !saved.has(path));
  // rerere cannot be told of what was resolved in memory, so our own store is read even where it is on.
  const unknown = files.filter(({ path }) => !byRerere.includes(path));
  const remembered = await recalled(ws, unknown, warnings);
  const open = unknown.filter(({ path }) => !remembered.has(path));
  const texts = new Map([...remembered, ...(await resolutionsInMerges(ws, stop.plan, stop.halt, open))]);

  const stages = stagesByPath(stop.halt.merge);
  const filled = new Map<string, PathState>();
  for (const { path, entry } of files) {
    const text = texts.get(path);
    if (text === undefined) continue;
    const state = stateOf(path, { mode: entry.mode, oid: ws.store.add('blob', textBytes(text)) });
    filled.set(path, ws.repo.config.flag('rerere.autoUpdate') ? state : { ...state, entries: stages.get(path) ?? [] });
  }
  // These have never been part of a replay, so they wait to be accepted whatever rerere.autoUpdate says.
  for (const [path, { entry }] of saved) filled.set(path, { ...stateOf(path, entry), entries: stages.get(path) ?? [] });
  const reused = [...byRerere, ...filled.keys()].filter((path) => !saved.get(path)?.hasOpenHunks);
  if (reused.length + filled.size === 0) return { stop, warnings };
  const first = pathsEffect(place.id, transitions(await currentStates(ws, place, [...filled.keys()]), filled));
  const next = { ...stop, reused };
  await execute(ws, { title: reflogMessage('reuse resolutions'), first, refs: [], last: [stopRecord(ws.repo, next)] });
  return { stop: next, warnings };
}

/** A file that was resolved anew at the stop must not come back as it was decided in the forecast. */
async function discardOverruled(ws: Workspace, stop: Stop, place: Worktree): Promise<void> {
  const { merge } = stop.halt;
  const saved = await savedTexts(ws, stop, []);
  if (saved.size === 0) return;
  const paths = [...saved.keys()];
  const onDisk = await entriesFromDisk(place, await currentStates(ws, place, paths), paths);
  for (const [path, entry] of onDisk) {
    if (entry.oid === saved.get(path)?.entry.oid || !isRegularFile(entry)) continue;
    if (!fileHasMarkers(await ws.store.read(entry.oid, 'blob'), merge.labels)) await discardSavedFor(ws, merge, [path]);
  }
}

/** Notes each conflicted file that no longer has markers. */
export async function recordResolutions(ws: Workspace, stop: Stop, place: Worktree): Promise<void> {
  const memory = resolutionStoreOf(ws.repo);
  if (memory === 'off' || stop.halt.reason !== 'conflict') return;
  await discardOverruled(ws, stop, place);
  if (memory === 'rerere') return rerere(place.git);
  const files = await markedFiles(ws, stop.halt.merge);
  const paths = files.map(({ path }) => path);
  const resolved = await entriesFromDisk(place, await currentStates(ws, place, paths), paths);
  for (const { path, pieces } of files) {
    const text = await entryText(ws, resolved.get(path), LARGEST_FILE_REMEMBERED);
    if (text !== undefined && !hasMarkers(text, stop.halt.merge.labels) && !/^<{7} ours/m.test(text))
      remember(ws.repo, pieces, text);
  }
}

/** Gives the states that bring those files' conflicts back. */
export async function forgetResolutions(
  ws: Workspace,
  merge: MergeResult,
  paths: readonly string[],
): Promise<Map<string, PathState>> {
  const stages = stagesByPath(merge);
  const named = new Set(paths);
  const ofPaths = { ...merge, stages: merge.stages.filter(({ path }) => named.has(path)) };
  for (const { pieces } of await markedFiles(ws, ofPaths)) forget(ws.repo, pieces);
  const files = [...(await markedEntries(ws, ofPaths))];
  await discardSavedFor(ws, merge, paths);
  return new Map(
    files.map(([path, entry]) => [path, { ...stateOf(path, entry), entries: required(stages.get(path), 'stages') }]),
  );
}

const MOST_PATHS_AS_ARGUMENTS = 100;

/** rerere finds a conflict by its unmerged entries, so this comes once they are back. */
export async function forgetInRerere(ws: Workspace, place: Worktree, paths: readonly string[]): Promise<void> {
  if (resolutionStoreOf(ws.repo) !== 'rerere') return;
  for (const batch of inBatches(paths, MOST_PATHS_AS_ARGUMENTS)) await rerere(place.git, 'forget', '--', ...batch);
}
