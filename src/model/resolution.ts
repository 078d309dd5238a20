import type { TreeEntry } from './objects.ts';

/** By path. Null is no file. */
export type PathEntries = ReadonlyMap<string, TreeEntry | null>;

/** How one conflict ends. Its blobs must be in the object store of the replay that consults it. */
export interface Resolution {
  /** Made from the paths and blobs that went into the conflict, so it holds in any plan that meets the same one. */
  key: string;
  /** What each path becomes. Every unmerged path of the conflict is among them. */
  entries: PathEntries;
  /** What the merge had at those paths that are not the conflict's own. If that changes, the resolution lapses. */
  replaces: PathEntries;
}

/** By key. */
export type Resolutions = ReadonlyMap<string, Resolution>;

export const NO_RESOLUTIONS: Resolutions = new Map();

/** A later resolution of the same conflict takes the place of an earlier one. */
export function withResolutions(known: Resolutions, added: readonly Resolution[]): Resolutions {
  return new Map([...known, ...added.map((resolution) => [resolution.key, resolution] as const)]);
}
