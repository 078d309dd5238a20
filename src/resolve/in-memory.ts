/** Turns a decision about a conflict into a `Resolution`. No index and no file is touched. */
import type { ConflictSet } from '../conflict/model/conflict-set.ts';
import { pathsWithMarkers } from '../conflict/model/leftovers.ts';
import type { MergeDocument } from '../conflict/model/merge-document.ts';
import { readDocuments } from '../conflict/model/read-documents.ts';
import { withChoice } from '../conflict/suggest/hunk-choices.ts';
import { entriesAt } from '../git/objects/trees.ts';
import { conflictKey } from '../merge/conflict-key.ts';
import { stageOf } from '../model/conflict-groups.ts';
import type { Conflict, PathEdit, Remedy } from '../model/conflict.ts';
import { ReplantError, required } from '../model/errors.ts';
import { pathsOf, type TreeEntry } from '../model/objects.ts';
import type { Resolution } from '../model/resolution.ts';
import { STAGE_OF } from '../model/sides.ts';
import { listed } from '../text/display.ts';

/** With no checkout, what is "on disk" is what git's merge would put there. So is any path that no edit names. */
function entriesAfter(set: ConflictSet, conflict: Conflict, edits: readonly PathEdit[]): Map<string, TreeEntry | null> {
  const entries = new Map(pathsOf(conflict.stages).map((path) => [path, set.merged(path) ?? null]));
  for (const [path, result] of edits) {
    const entry = result === 'disk' ? set.merged(path) : result;
    entries.set(path, entry ? { mode: entry.mode, oid: entry.oid } : null);
  }
  return entries;
}

async function resolutionOfEdits(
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

/** The document must have no open hunk. The file keeps the mode that git's merge gave it, unless one is named. */
export function resolutionOfDocument(
  set: ConflictSet,
  conflict: Conflict,
  document: MergeDocument,
  mode?: string,
): Promise<Resolution> {
  const path = required(conflict.paths[0], 'path');
  const entry = {
    mode: mode ?? required(set.merged(path), 'merged file').mode,
    oid: set.ws.store.add('blob', document.bytes()),
  };
  return resolutionOfEdits(set, conflict, [[path, entry]]);
}

/** What one of the conflict's choices comes to. */
export async function resolutionOfRemedy(set: ConflictSet, conflict: Conflict, remedy: Remedy): Promise<Resolution> {
  if ('edits' in remedy) return resolutionOfEdits(set, conflict, remedy.edits);
  const path = required(conflict.paths[0], 'path');
  const choice = remedy.hunks;
  const side = choice === 'onto' || choice === 'commit' ? stageOf(conflict, STAGE_OF[choice], path) : undefined;
  const document = required((await readDocuments(set, [conflict]))[0], 'document');
  if (document.hunks.length) {
    const mode = conflict.kind === 'add/add' ? side?.mode : undefined;
    return resolutionOfDocument(set, conflict, withChoice(document, choice, set.names), mode);
  }
  // A merge driver can fail without writing markers.
  if (side) return resolutionOfEdits(set, conflict, [[path, side]]);
  throw new ReplantError(`${path} has no conflict markers to decide between`, 'Take one side.');
}
