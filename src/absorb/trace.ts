/** Follows what a hunk changes down through the stack, for as long as no commit has touched it. */
import type { LineChange, LineRange } from '../git/line-changes.ts';
import type { CommitGraph } from '../model/graph.ts';
import { isRegularFile, sameEntry, type Oid } from '../model/objects.ts';
import type { Earlier, Version } from './file-history.ts';
import type { Hunk, LinesHunk } from './hunks.ts';

/** Where a hunk applies in some commit. */
export interface Place {
  version: Version;
  /** What to add to the hunk's line numbers. */
  shift: number;
}

/** The place in a parent, unless the child has changed what is being followed. */
export type StepDown = (place: Place, earlier: Earlier) => Place | undefined;

/** How far a range of lines had to move to be in the older text. Undefined where a change falls inside it. */
function shiftThrough(changes: readonly LineChange[], { start, end }: LineRange): number | undefined {
  let shift = 0;
  for (const { before, after } of changes) {
    if (after.start >= end) break;
    if (after.end > start) return undefined;
    shift = before.end - after.end;
  }
  return shift;
}

export function followingLines({ start, end }: LineRange): StepDown {
  return ({ shift }, { version, changes }) => {
    if (!changes || !isRegularFile(version.entry)) return undefined;
    const further = shiftThrough(changes, { start: start + shift, end: end + shift });
    return further === undefined ? undefined : { version, shift: shift + further };
  };
}

/**
 * The lines that have to be as they are for the hunk to apply. An insertion depends on the lines on both sides of it.
 * Text with no final newline also depends on the end of the file, which counts as one more line.
 */
export function linesNeeded({ start, end, added }: LinesHunk): LineRange {
  if (start === end) return { start: start - 1, end: end + 1 };
  return { start, end: added === '' || added.endsWith('\n') ? end : end + 1 };
}

export function following(hunk: Hunk): StepDown {
  if (hunk.kind === 'lines') return followingLines(linesNeeded(hunk));
  const { path, before } = hunk.file;
  const isUntouched = (version: Version): boolean => {
    if (hunk.kind === 'new') return version.isFree;
    if (hunk.kind === 'mode') return version.entry?.mode === before?.mode;
    // A commit that only renames a file would be emptied by its deletion further down.
    return sameEntry(version.entry, before) && (hunk.kind === 'whole' || version.path === path);
  };
  return (_, { version }) => (isUntouched(version) ? { version, shift: 0 } : undefined);
}

function placesBeneath(place: Place, stepDown: StepDown): Place[] {
  return place.version.parents.flatMap((earlier) => stepDown(place, earlier) ?? []);
}

/** The version in the commit that last changed it. Undefined where that commit is beneath the stack. */
export function lastChange(stack: CommitGraph, newest: Version, stepDown: StepDown): Version | undefined {
  let place: Place = { version: newest, shift: 0 };
  while (stack.has(place.version.commit)) {
    const beneath = placesBeneath(place, stepDown);
    // What a merge could have taken from the base is the base's.
    const next = beneath.find(({ version }) => !stack.has(version.commit)) ?? beneath[0];
    if (!next) return place.version;
    place = next;
  }
  return undefined;
}

/** The commits that can take the hunk, newest first: it applies to each of them, and to every commit above. */
export function placesOf(stack: CommitGraph, newest: Version, hunk: Hunk): Map<Oid, Place> {
  const stepDown = following(hunk);
  const reached = new Map<Oid, Place>();
  if (hunk.kind !== 'new' || newest.isFree) reached.set(newest.commit, { version: newest, shift: 0 });
  const places = new Map<Oid, Place>();
  const cutOff = new Set<Oid>();
  for (const [commit, parents] of stack) {
    const place = reached.get(commit);
    if (!place || cutOff.has(commit)) {
      for (const parent of parents) cutOff.add(parent);
      continue;
    }
    places.set(commit, place);
    for (const each of placesBeneath(place, stepDown)) {
      if (!reached.has(each.version.commit)) reached.set(each.version.commit, each);
    }
  }
  return places;
}
