/** Reads the change between two trees for the picker, and makes the tree that holds a part of it. */
import { hunksBetween, type HunkRanges, type LineRange } from '../git/hunks.ts';
import type { ObjectStore } from '../git/objects/store.ts';
import { changedFiles, editTree, type PathChange } from '../git/objects/trees.ts';
import { renamesBetween } from '../git/patches.ts';
import type { Transition } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import { directoriesAbove, isRegularFile, type Oid, type TreeEntry } from '../model/objects.ts';
import { selectedText } from '../plan/edit/selected-lines.ts';
import { shareSelected, unitsOfFile, unitsOfHunk, withSelected } from '../plan/edit/tree-change.ts';
import type { ChangedLine, FileChange, Selection, TreeChange, UnitId, WholeChange } from '../plan/edit/tree-change.ts';
import { linesOf } from '../text/lines.ts';
import type { Session } from './session.ts';

type FilePair = Pick<FileChange, 'path' | 'oldPath' | 'before' | 'after'>;

function withRenamesJoined(changes: readonly PathChange[], renames: ReadonlyMap<string, string>): FilePair[] {
  const oldEntries = new Map(changes.map(({ path, before }) => [path, before]));
  const renamedAway = new Set(renames.values());
  return changes
    .filter(({ path }) => !renamedAway.has(path))
    .map(({ path, after }) => {
      const oldPath = renames.get(path) ?? path;
      return { path, oldPath, before: oldEntries.get(oldPath), after };
    });
}

function wholeKinds({ path, oldPath, before, after }: FilePair, hasHunks: boolean): WholeChange['kind'][] {
  const kinds: WholeChange['kind'][] = path === oldPath ? [] : ['rename'];
  const staysAFile = isRegularFile(before) && isRegularFile(after);
  const changesMode = before?.mode !== after?.mode;
  if (staysAFile && changesMode) kinds.push('mode');
  if (!hasHunks && (before?.oid !== after?.oid || (changesMode && !staysAFile))) kinds.push('content');
  return kinds;
}

async function readFile(
  store: ObjectStore,
  pair: FilePair,
  ranges: readonly HunkRanges[],
  nextId: () => UnitId,
): Promise<FileChange> {
  const read = async (entry: TreeEntry | undefined): Promise<string[]> =>
    entry && ranges.length ? linesOf((await store.read(entry.oid, 'blob')).toString('latin1')) : [];
  const [oldLines, newLines] = await Promise.all([read(pair.before), read(pair.after)]);
  const changed = (lines: readonly string[], { start, length }: LineRange): ChangedLine[] =>
    lines.slice(start, start + length).map((text) => ({ id: nextId(), text }));
  const wholes = wholeKinds(pair, ranges.length > 0).map((kind) => ({ id: nextId(), kind }));
  const hunks = ranges.map(({ before, after }) => ({
    oldStart: before.start,
    newStart: after.start,
    removed: changed(oldLines, before),
    added: changed(newLines, after),
  }));
  return { ...pair, wholes, hunks, oldLines, displaces: [] };
}

function linkDisplaced(files: readonly FileChange[]): void {
  const leaving = new Map(files.filter(({ before }) => before).map((file) => [file.oldPath, file]));
  const coming = new Map(files.filter(({ after }) => after).map((file) => [file.path, file]));
  for (const [path, file] of coming)
    file.displaces.push(...directoriesAbove(path).flatMap((directory) => leaving.get(directory) ?? []));
  for (const [path, file] of leaving)
    for (const directory of directoriesAbove(path)) coming.get(directory)?.displaces.push(file);
}

/** The hunks and the renames are git's. */
export async function readTreeChange({ ws }: Session, trees: Transition<Oid>): Promise<TreeChange> {
  const { store } = ws;
  const changes = await changedFiles(store, trees.before, trees.after);
  await store.fetchMissing(changes.flatMap(({ before, after }) => [before, after]));
  const git = store.expose([trees.before, trees.after]);
  const [renames, hunksOf] = await Promise.all([
    renamesBetween(git, trees.before, trees.after, true),
    hunksBetween(git, trees.before, trees.after),
  ]);
  let lastId = 0;
  const files: FileChange[] = [];
  for (const pair of withRenamesJoined(changes, renames)) {
    const { before, after } = pair;
    const hasLines = [before, after].every((entry) => !entry || isRegularFile(entry));
    files.push(await readFile(store, pair, hasLines ? hunksOf(before?.oid, after?.oid) : [], () => ++lastId));
  }
  linkDisplaced(files);
  return { trees, files };
}

function isSelected({ wholes }: FileChange, wanted: WholeChange['kind'], selection: Selection): boolean {
  return wholes.some(({ id, kind }) => kind === wanted && selection.has(id));
}

/** For a file of which some is selected, but not all. */
function partialEntry(store: ObjectStore, file: FileChange, selection: Selection): TreeEntry {
  const old = required(file.before ?? file.after, 'version of the file');
  const next = file.after ?? old;
  const { mode } = isSelected(file, 'mode', selection) ? next : old;
  if (shareSelected(file.hunks.flatMap(unitsOfHunk), selection) !== 'none')
    return { mode, oid: store.add('blob', Buffer.from(selectedText(file, selection), 'latin1')) };
  return { mode, oid: isSelected(file, 'content', selection) ? next.oid : old.oid };
}

/** The first tree with just the selected part of the change. It stays in memory. */
export async function selectedTree({ ws }: Session, change: TreeChange, wanted: Selection): Promise<Oid> {
  const selection = withSelected(change, wanted);
  const edits = new Map<string, TreeEntry | undefined>();
  let isEverything = true;
  for (const file of change.files) {
    const share = shareSelected(unitsOfFile(file), selection);
    if (share !== 'all') isEverything = false;
    if (share === 'none') continue;
    const path = isSelected(file, 'rename', selection) ? file.path : file.oldPath;
    edits.set(file.oldPath, undefined);
    edits.set(path, share === 'all' ? file.after : partialEntry(ws.store, file, selection));
  }
  // A tree that an old tool wrote would not come out the same from its entries.
  return isEverything ? change.trees.after : editTree(ws.store, change.trees.before, edits);
}
