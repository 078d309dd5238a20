/** The picker selects single lines, and absorb takes whole hunks. This maps the one to the other. */
import type { Destinations, TracedHunk } from '../../../src/app/commands/absorb.ts';
import { addTo } from '../../../src/model/lists.ts';
import type { Oid } from '../../../src/model/objects.ts';
import { unitsOfHunk, type Selection, type TreeChange, type UnitId } from '../../../src/plan/edit/tree-change.ts';

export type HunksByUnit = ReadonlyMap<UnitId, readonly TracedHunk[]>;

export function hunksByUnit({ files }: TreeChange, hunks: readonly TracedHunk[]): HunksByUnit {
  const byPath = new Map<string, TracedHunk[]>();
  for (const traced of hunks) addTo(byPath, traced.hunk.file.path, traced);
  const byUnit = new Map<UnitId, TracedHunk[]>();
  for (const file of files) {
    // For absorb, a rename is a deleted file and a new one.
    const own = [...new Set([file.oldPath, file.path])].flatMap((path) => byPath.get(path) ?? []);
    const modes = own.filter(({ hunk }) => hunk.kind === 'mode');
    const contents = own.filter(({ hunk }) => hunk.kind !== 'mode');
    for (const { id, kind } of file.wholes) byUnit.set(id, kind === 'mode' && modes.length ? modes : contents);
    for (const shown of file.hunks) {
      const end = shown.oldStart + shown.removed.length;
      const same = contents.filter(
        ({ hunk }) => hunk.kind !== 'lines' || (hunk.start <= end && shown.oldStart <= hunk.end),
      );
      for (const id of unitsOfHunk(shown)) byUnit.set(id, same);
    }
  }
  return byUnit;
}

export function hunksOf(byUnit: HunksByUnit, units: readonly UnitId[]): TracedHunk[] {
  return [...new Set(units.flatMap((id) => byUnit.get(id) ?? []))];
}

export function selectionOf(byUnit: HunksByUnit, destinations: Destinations): Selection {
  const going = [...byUnit].filter(([, hunks]) => hunks.some((hunk) => destinations.has(hunk)));
  return new Set(going.map(([id]) => id));
}

/** The commits that can take every one of these hunks, newest first. */
export function commonPlaces(hunks: readonly TracedHunk[]): Oid[] {
  return [...(hunks[0]?.places.keys() ?? [])].filter((commit) => hunks.every(({ places }) => places.has(commit)));
}
