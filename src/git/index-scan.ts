/** Questions that every switch asks of the index. The everyday index answers them without a git being started. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromByteText } from '../text/bytes.ts';
import { ifExists } from './files.ts';
import { listIndex, type ListedEntry } from './index-file.ts';
import type { HashAlgorithm, Worktree } from './repository.ts';

const HEADER_BYTES = 12;
const STAT_BYTES = 40;
const FLAG_BYTES = 2;
const ASSUME_UNCHANGED = 0x8000;
const STAGE = 0x3000;
/** All of these bits are set where the name is too long to count. */
const NAME_LENGTH = 0x0fff;
/** Only later versions of the index have room for skip-worktree. */
const PLAIN_VERSION = 2;

/** Visits the name of each entry. Gives false, perhaps half-way, for an index with a flag, a conflict or another layout. */
function scan(
  { git, gitDir }: Worktree,
  hash: HashAlgorithm,
  visit?: (index: Buffer, start: number, end: number) => void,
): boolean {
  if (git.env.GIT_INDEX_FILE !== undefined) return false;
  const index = ifExists(() => readFileSync(join(gitDir, 'index')));
  if (!index) return true;
  const isSplit = readdirSync(gitDir).some((name) => name.startsWith('sharedindex.'));
  if (isSplit || index.length < HEADER_BYTES || index.readUInt32BE(4) !== PLAIN_VERSION) return false;

  const flagsAt = STAT_BYTES + (hash === 'sha1' ? 20 : 32);
  const view = new DataView(index.buffer, index.byteOffset, index.length);
  let start = HEADER_BYTES;
  for (let left = index.readUInt32BE(8); left > 0; left--) {
    const nameStart = start + flagsAt + FLAG_BYTES;
    if (nameStart >= index.length) return false;
    const flags = view.getUint16(start + flagsAt);
    const nameLength = flags & NAME_LENGTH;
    if (flags & (ASSUME_UNCHANGED | STAGE) || nameLength === NAME_LENGTH) return false;
    const nameEnd = nameStart + nameLength;
    visit?.(index, nameStart, nameEnd);
    // An entry ends in at least one zero, and fills a multiple of eight bytes.
    start += Math.ceil((nameEnd + 1 - start) / 8) * 8;
  }
  return true;
}

/** True only where it is certain that no entry is unmerged or has a flag. */
export function isPlainIndex(worktree: Worktree, hash: HashAlgorithm): boolean {
  return scan(worktree, hash);
}

/** The files marked skip-worktree or assume-unchanged. */
export async function flaggedEntries(worktree: Worktree, hash: HashAlgorithm): Promise<ListedEntry[]> {
  if (scan(worktree, hash)) return [];
  const listing = await listIndex(worktree.git);
  return listing.filter(
    ({ path, stage, skipped, assumed }) => (skipped || assumed) && stage === 0 && !path.endsWith('/'),
  );
}

/** The paths of the resolved entries, without those marked skip-worktree. */
export async function stagedPaths(worktree: Worktree, hash: HashAlgorithm): Promise<string[]> {
  const paths: string[] = [];
  if (scan(worktree, hash, (index, start, end) => paths.push(fromByteText(index.toString('latin1', start, end)))))
    return paths;
  const listing = await listIndex(worktree.git);
  return listing.filter(({ stage, skipped }) => stage === 0 && !skipped).map(({ path }) => path);
}
