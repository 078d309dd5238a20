/** What git remembers of the conflicts that have been resolved in a worktree. */
import { join } from 'node:path';
import type { IndexEntry } from '../model/objects.ts';
import { records } from '../text/bytes.ts';
import { readText } from './files.ts';
import { parseIndexEntry } from './index-file.ts';
import type { Git } from './process.ts';
import type { Worktree } from './repository.ts';

/** The stages that paths had before they were staged. git keeps them until the next merge, reset or switch. */
export async function resolveUndoEntries(git: Git): Promise<IndexEntry[]> {
  return records(await git.run(['ls-files', '--resolve-undo', '--sparse', '-z'])).map(parseIndexEntry);
}

/** The paths for which rerere has seen a conflict and has no resolution. Undefined where it has not run. */
export function pathsAwaitedByRerere({ gitDir }: Worktree): string[] | undefined {
  return readText(join(gitDir, 'MERGE_RR'))
    ?.split('\0')
    .map((record) => record.slice(record.indexOf('\t') + 1));
}
