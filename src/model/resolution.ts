import type { MergeResult, Side, Sides } from './merge.ts';
import type { TreeEntry } from './objects.ts';

/** Null is no file. */
export interface PathEntry {
  path: string;
  entry: TreeEntry | null;
}

/** How one conflict ends. Its blobs must be in the object store of the replay that consults it. */
export interface Resolution {
  /** Made from the paths and blobs that went into the conflict, so it holds in any plan that meets the same one. */
  key: string;
  /** The path by which the conflict is shown. */
  path: string;
  /** What each path becomes. Every unmerged path of the conflict is among them. */
  entries: PathEntry[];
  /** What the merge had at those paths that are not the conflict's own. If that changes, the resolution lapses. */
  replaces: PathEntry[];
  /** Present while hunks are open, which settles nothing yet: the labels of the markers that are still in its files. */
  openMarkers?: Sides<string>;
  /** The files whose lines turned out to conflict as well, once they had their place. */
  placedFiles?: string[];
  /** This side is also taken whenever the file conflicts again later in the same replay. */
  fromNowOn?: Side;
}

/** By key. */
export type Resolutions = ReadonlyMap<string, Resolution>;

export const NO_RESOLUTIONS: Resolutions = new Map();

/** A later resolution of the same conflict takes the place of an earlier one. */
export function withResolutions(known: Resolutions, added: readonly Resolution[]): Resolutions {
  return new Map([...known, ...added.map((resolution) => [resolution.key, resolution] as const)]);
}

/** The side that is taken whenever the file conflicts, for the rest of one replay. */
export interface StandingSide {
  path: string;
  side: Side;
}

export function withStandingSides(known: readonly StandingSide[], added: readonly StandingSide[]): StandingSide[] {
  return [...known.filter(({ path }) => !added.some((each) => each.path === path)), ...added];
}

/** A merge after some or all of its conflicts were resolved in memory. */
export interface ResolvedMerge {
  /** It is clean if that was all of them. */
  merge: MergeResult;
  /** The user's own resolutions of these very conflicts. */
  chosen: Resolution[];
  /** Those that follow from a standing side. */
  taken: Resolution[];
  /** Names each of those. */
  warning?: string;
}
