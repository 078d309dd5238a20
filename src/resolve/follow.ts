/** The choice `follow`: a conflict takes upstream's side, and the commit's edit goes to where its lines are now. */
import { isOpen, textOfFile, textOfPick, withResult } from '../conflict/edit/hunk-edits.ts';
import { withPatches } from '../conflict/follow/carry.ts';
import type { MovedEdit } from '../conflict/follow/moves.ts';
import { entryText } from '../conflict/model/entry-text.ts';
import { isFileText, pathOf, type Conflict, type FileText, type PathEdit } from '../model/conflict.ts';
import { ReplantError } from '../model/errors.ts';
import type { ConflictFiles } from './conflict-files.ts';

export interface Followed {
  /** What becomes of the conflict's own file. */
  source: PathEdit;
  moved: MovedEdit[];
}

function nothingToFollow(what: string): ReplantError {
  return new ReplantError(`the edit in ${what} has no clear place to follow to`, 'Take a side, or edit the file.');
}

/** `only` is a hunk's number. Without it, every open hunk that moved follows. */
export async function follow(files: ConflictFiles, conflict: Conflict, only: number | undefined): Promise<Followed> {
  const path = pathOf(conflict);
  const moves = (await files.described.moves.of(conflict)).filter(({ edits }) => edits);
  let file = await files.mergeFile(conflict);
  if (!file) {
    if (only !== undefined) throw new ReplantError(`${path} has no hunk ${only}`, 'Leave out --hunk.');
    const moved = moves.find(({ hunk }) => hunk === undefined)?.edits;
    if (!moved) throw nothingToFollow(path);
    return { source: [path, null], moved };
  }
  const isDecidedAnew = !file.hunks.some(isOpen);
  const moved: MovedEdit[] = [];
  for (const [index, hunk] of file.hunks.entries()) {
    const edits = moves.find((move) => move.hunk === hunk.id)?.edits;
    const isChosen = only === undefined ? isDecidedAnew || isOpen(hunk) : hunk.id === only;
    if (!edits || !isChosen) continue;
    file = withResult(file, index, textOfPick(hunk, 'onto'));
    moved.push(...edits);
  }
  if (moved.length === 0)
    throw nothingToFollow(only === undefined ? `the open hunks of ${path}` : `hunk ${only} of ${path}`);
  return { source: [path, { text: textOfFile(file), isRaw: file.isRaw }], moved };
}

/** What the file holds once the edit that is about to be made to it, if any, has been. */
async function textAfter(files: ConflictFiles, path: string, pending: PathEdit[1] = 'disk'): Promise<FileText | null> {
  const changed = pending === 'disk' ? (await files.changedFiles([path])).get(path) : pending;
  if (changed === null || (changed && isFileText(changed))) return changed;
  const entry = changed ?? files.set.merged(path);
  const text = await entryText(files.set.ws, entry);
  return text === undefined ? null : { text, isRaw: false, mode: entry?.mode };
}

/** Adds the moved edits on top of the others, so that several can go to one file. */
export async function withMovedEdits(
  files: ConflictFiles,
  edits: readonly PathEdit[],
  moved: readonly MovedEdit[],
): Promise<PathEdit[]> {
  const destinations = new Set(moved.map(({ path }) => path));
  const pending = new Map(edits);
  const all = edits.filter(([path]) => !destinations.has(path));
  for (const path of destinations) {
    const current = await textAfter(files, path, pending.get(path));
    const patches = moved.filter((edit) => edit.path === path).map(({ patch }) => patch);
    const text = current ? withPatches(current.text, patches, files.set.merge.labels) : undefined;
    if (!current || text === undefined) {
      throw new ReplantError(
        `the edit has no clear place in ${path} as that is now`,
        'Nothing was changed. Make the edit there by hand, and take another choice.',
      );
    }
    all.push([path, { ...current, text }]);
  }
  return all;
}
