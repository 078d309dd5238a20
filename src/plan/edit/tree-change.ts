/** The change between two trees as files, hunks and lines, of which any part can be selected. */
import type { Transition } from '../../model/effects.ts';
import type { Oid, TreeEntry } from '../../model/objects.ts';

/** Names a changed line, or a change that cannot be divided. Unique in a `TreeChange`. */
export type UnitId = number;
export type Selection = ReadonlySet<UnitId>;

export interface ChangedLine {
  id: UnitId;
  /** One character for each byte, with its ending. */
  text: string;
}

/** One run of changed lines, with no context. */
export interface Hunk {
  /** How many of the old lines come before it. */
  oldStart: number;
  /** How many of the new lines come before it. */
  newStart: number;
  removed: ChangedLine[];
  added: ChangedLine[];
}

/** `content` is all that the file holds, where that has no lines to pick: a binary or empty file, a link, a submodule. */
export interface WholeChange {
  id: UnitId;
  kind: 'rename' | 'mode' | 'content';
}

export interface FileChange {
  path: string;
  /** The same as `path`, unless the file is renamed. */
  oldPath: string;
  before: TreeEntry | undefined;
  after: TreeEntry | undefined;
  wholes: WholeChange[];
  hunks: Hunk[];
  /** Like the changed lines. Empty where there are no hunks. */
  oldLines: string[];
  /** The files that have to go before this one can come, since a file becomes a directory or the reverse. */
  displaces: FileChange[];
}

export interface TreeChange {
  trees: Transition<Oid>;
  files: FileChange[];
}

function idsOf(units: readonly { id: UnitId }[]): UnitId[] {
  return units.map(({ id }) => id);
}

export function unitsOfHunk({ removed, added }: Hunk): UnitId[] {
  return idsOf([...removed, ...added]);
}

export function unitsOfFile({ wholes, hunks }: FileChange): UnitId[] {
  return [...idsOf(wholes), ...hunks.flatMap(unitsOfHunk)];
}

export function everything({ files }: TreeChange): Selection {
  return new Set(files.flatMap(unitsOfFile));
}

export function unselected(change: TreeChange, selection: Selection): Selection {
  return new Set([...everything(change)].filter((id) => !selection.has(id)));
}

export function shareSelected(units: readonly UnitId[], selection: Selection): 'none' | 'some' | 'all' {
  if (!units.some((id) => selection.has(id))) return 'none';
  return units.every((id) => selection.has(id)) ? 'all' : 'some';
}

/** The units that take a file from its old path, or bring it to its new one. */
function movingUnits(file: FileChange): UnitId[] {
  return file.path === file.oldPath ? unitsOfFile(file) : idsOf(file.wholes.filter(({ kind }) => kind === 'rename'));
}

/** Mends the selection until no selected file needs the place of one that stays. */
function withoutClashes(
  { files }: TreeChange,
  selection: Set<UnitId>,
  mend: (coming: FileChange, staying: FileChange) => void,
): Selection {
  const pairs = files.flatMap((coming) => coming.displaces.map((staying) => ({ coming, staying })));
  const clashes = ({ coming, staying }: (typeof pairs)[number]): boolean =>
    shareSelected(movingUnits(coming), selection) !== 'none' &&
    shareSelected(movingUnits(staying), selection) !== 'all';
  for (let clash = pairs.find(clashes); clash; clash = pairs.find(clashes)) mend(clash.coming, clash.staying);
  return selection;
}

/** Also selects the removal of whatever is in the way of these units. */
export function withSelected(change: TreeChange, selection: Selection, units: readonly UnitId[] = []): Selection {
  const next = new Set([...selection, ...units]);
  return withoutClashes(change, next, (_coming, staying) => movingUnits(staying).forEach((id) => next.add(id)));
}

/** Also deselects whatever needed these units out of its way. */
export function withDeselected(change: TreeChange, selection: Selection, units: readonly UnitId[] = []): Selection {
  const next = new Set(selection);
  for (const id of units) next.delete(id);
  return withoutClashes(change, next, (coming) => movingUnits(coming).forEach((id) => next.delete(id)));
}

/** Selects all of the units, unless they all are selected already. */
export function withToggled(change: TreeChange, selection: Selection, units: readonly UnitId[]): Selection {
  const toggle = shareSelected(units, selection) === 'all' ? withDeselected : withSelected;
  return toggle(change, selection, units);
}
