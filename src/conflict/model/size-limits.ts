/** What is done with a conflicted file depends on its size, which is known without reading it. */
import { isRegularFile, type IndexEntry } from '../../model/objects.ts';
import type { ConflictSet } from './conflict-set.ts';

const MIB = 1024 * 1024;

/** Past this size, a file gets whole-file choices and the editor, but no view of single hunks. */
export const LARGEST_FILE_SHOWN = 2 * MIB;
/** A remembered resolution holds the file twice, and recalling it takes another merge. */
export const LARGEST_FILE_REMEMBERED = 8 * MIB;
/** A resolution that waits for its replay is read again for each forecast. */
export const LARGEST_FILE_RESOLVED_AHEAD = 64 * MIB;
/** Finding hunks takes the file and its three stages as strings, and the choice makes a fifth. */
export const LARGEST_FILE_PARSED = 256 * MIB;

export function inMebibytes(limit: number): string {
  return `${limit / MIB} MiB`;
}

/** How a file's hunks can be decided. */
export type HunkSupport = 'one by one' | 'all at once' | 'none';

export async function hunkSupportOf(
  set: ConflictSet,
  path: string,
  stages: readonly IndexEntry[],
): Promise<HunkSupport> {
  const entries = [set.merged(path), ...stages.filter((entry) => entry.path === path)];
  const sizes = await Promise.all(
    entries.map(async (entry) => (entry && isRegularFile(entry) ? set.ws.store.sizeOf(entry.oid) : 0)),
  );
  if (Math.max(...sizes) > LARGEST_FILE_PARSED) return 'none';
  const [merged = 0] = sizes;
  return merged > LARGEST_FILE_SHOWN ? 'all at once' : 'one by one';
}
