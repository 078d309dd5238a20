/** Turns a decision about a conflict into a `Resolution`. No index and no file is touched. */
import type { ConflictSet } from '../conflict/model/conflict-set.ts';
import { pathsWithMarkers } from '../conflict/model/leftovers.ts';
import { textBytes } from '../conflict/model/markers.ts';
import { entriesAt } from '../git/objects/trees.ts';
import { conflictKey } from '../merge/conflict-key.ts';
import type { Group } from '../model/conflict-groups.ts';
import { isFileText, pathOf, type Conflict, type PathEdit } from '../model/conflict.ts';
import { required } from '../model/errors.ts';
import { MODE, pathsOf, type TreeEntry } from '../model/objects.ts';
import type { PathEntry, Resolution } from '../model/resolution.ts';

/** What paths hold by now, where that is not what git's merge left. Null is no file. */
export type CurrentEntries = ReadonlyMap<string, TreeEntry | null>;

export function groupOf(set: ConflictSet, conflict: Conflict): Group {
  return required(set.groupAt(pathOf(conflict)) ?? set.groupAt(''), 'conflict in this merge');
}

/** The ones among the entries' paths whose files still have markers. */
export function markedPaths(set: ConflictSet, entries: readonly PathEntry[]): Promise<string[]> {
  const files = entries.flatMap(({ path, entry }) => (entry ? [{ ...entry, path }] : []));
  const groups = new Set(files.flatMap(({ path }) => set.groupAt(path) ?? []));
  const stages = [...groups].flatMap((group) => group.stages);
  return pathsWithMarkers(set.ws, { ...set.merge, stages }, files);
}

function entryOf(set: ConflictSet, result: PathEdit[1], now: TreeEntry | null | undefined): TreeEntry | null {
  const entry = result === 'disk' ? now : result;
  if (!entry) return null;
  if (!isFileText(entry)) return { mode: entry.mode, oid: entry.oid };
  return { mode: entry.mode ?? now?.mode ?? MODE.file, oid: set.ws.store.add('blob', textBytes(entry.text)) };
}

/** An unmerged path that no edit names stays as it is. */
export async function resolutionOfEdits(
  set: ConflictSet,
  conflict: Conflict,
  edits: readonly PathEdit[],
  current: CurrentEntries = new Map(),
): Promise<Resolution> {
  const { ws, merge } = set;
  const results = new Map([...pathsOf(conflict.stages).map((path): PathEdit => [path, 'disk']), ...edits]);
  const entries = [...results].map(([path, result]) => ({
    path,
    entry: entryOf(set, result, current.get(path) ?? set.merged(path)),
  }));
  const group = groupOf(set, conflict);
  const others = [...results.keys()].filter((path) => !group.paths.includes(path));
  const present = await entriesAt(ws.store, merge.tree, others);
  return {
    key: await conflictKey(ws.store, merge, group),
    path: pathOf(conflict),
    entries,
    replaces: others.map((path) => ({ path, entry: present.get(path) ?? null })),
    openMarkers: (await markedPaths(set, entries)).length ? merge.labels : undefined,
  };
}
