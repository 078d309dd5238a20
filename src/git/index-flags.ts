/** The two bits by which `git status` hides a file's edits: skip-worktree and assume-unchanged. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ifExists } from './files.ts';
import { listIndex, type ListedEntry } from './index-file.ts';
import type { HashAlgorithm, Worktree } from './repository.ts';

const HEADER_BYTES = 12;
const STAT_BYTES = 40;
const FLAG_BYTES = 2;
const ASSUME_UNCHANGED = 0x8000;
/** Only later versions of the index have room for skip-worktree. */
const PLAIN_VERSION = 2;

/** Tells the everyday index from the rest without starting git. Where it is not sure, it says no. */
function hasNoFlags({ git, gitDir }: Worktree, hash: HashAlgorithm): boolean {
  if (git.env.GIT_INDEX_FILE !== undefined) return false;
  const index = ifExists(() => readFileSync(join(gitDir, 'index')));
  if (!index) return true;
  const isSplit = readdirSync(gitDir).some((name) => name.startsWith('sharedindex.'));
  if (isSplit || index.length < HEADER_BYTES || index.readUInt32BE(4) !== PLAIN_VERSION) return false;

  const flagsAt = STAT_BYTES + (hash === 'sha1' ? 20 : 32);
  let start = HEADER_BYTES;
  for (let left = index.readUInt32BE(8); left > 0; left--) {
    const nameEnd = index.indexOf(0, start + flagsAt + FLAG_BYTES);
    if (nameEnd < 0 || index.readUInt16BE(start + flagsAt) & ASSUME_UNCHANGED) return false;
    // An entry ends in at least one zero, and fills a multiple of eight bytes.
    start += Math.ceil((nameEnd + 1 - start) / 8) * 8;
  }
  return true;
}

export async function flaggedEntries(worktree: Worktree, hash: HashAlgorithm): Promise<ListedEntry[]> {
  if (hasNoFlags(worktree, hash)) return [];
  const listing = await listIndex(worktree.git);
  return listing.filter(
    ({ path, stage, skipped, assumed }) => (skipped || assumed) && stage === 0 && !path.endsWith('/'),
  );
}
