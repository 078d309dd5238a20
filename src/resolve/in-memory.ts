/** Turns a decision about a conflict into a `Resolution`. No index and no file is touched. */
import type { ConflictSet } from '../conflict/model/conflict-set.ts';
import { pathsWithMarkers } from '../conflict/model/leftovers.ts';
import { textBytes } from '../conflict/model/markers.ts';
import { entriesAt } from '../git/objects/trees.ts';
import { conflictKey } from '../merge/conflict-key.ts';
import { isFileText, type Conflict, type PathEdit } from '../model/conflict.ts';
import { ReplantError, required } from '../model/errors.ts';
import { MODE, pathsOf, type TreeEntry } from '../model/objects.ts';
import type { Resolution } from '../model/resolution.ts';
import { listed } from '../text/display.ts';

/** With no checkout, what is "on disk" is what git's merge would put there. */
function entryOf(set: ConflictSet, path: string, result: PathEdit[1]): TreeEntry | null | undefined {
  if (result === 'disk') return set.merged(path);
  if (!isFileText(result)) return result;
  const mode = result.mode ?? set.merged(path)?.mode ?? MODE.file;
  return { mode, oid: set.ws.store.add('blob', textBytes(result.text)) };
}

/** A path that no edit names stays as git's merge left it. */
function entriesAfter(set: ConflictSet, conflict: Conflict, edits: readonly PathEdit[]): Map<string, TreeEntry | null> {
  const entries = new Map(pathsOf(conflict.stages).map((path) => [path, set.merged(path) ?? null]));
  for (const [path, result] of edits) {
    const entry = entryOf(set, path, result);
    entries.set(path, entry ? { mode: entry.mode, oid: entry.oid } : null);
  }
  return entries;
}

export async function resolutionOfEdits(
  set: ConflictSet,
  conflict: Conflict,
  edits: readonly PathEdit[],
): Promise<Resolution> {
  const { ws, merge } = set;
  const entries = entriesAfter(set, conflict, edits);
  const files = [...entries].flatMap(([path, entry]) => (entry ? [{ ...entry, path }] : []));
  const marked = await pathsWithMarkers(ws, merge, files);
  if (marked.length)
    throw new ReplantError(`conflict markers would be left in ${listed(marked)}`, 'Decide every hunk first.');

  const isOwn = (path: string): boolean => conflict.paths.includes(path);
  const group = required(
    set.groups().find(({ paths }) => paths.some(isOwn) || paths.length === 0),
    'conflict in this merge',
  );
  const others = [...entries.keys()].filter((path) => !group.paths.includes(path));
  const present = await entriesAt(ws.store, merge.tree, others);
  return {
    key: await conflictKey(ws.store, merge, group),
    entries,
    replaces: new Map(others.map((path) => [path, present.get(path) ?? null])),
  };
}
