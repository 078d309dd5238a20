import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { asReplantError, ReplantError } from '../model/errors.ts';
import type { IndexEntry, Oid, Stage } from '../model/objects.ts';
import { records, terminated } from '../text/bytes.ts';
import type { Config } from './config.ts';
import { ifExists } from './files.ts';
import { gitFailure, type Exit, type Git } from './process.ts';
import type { HashAlgorithm, Worktree } from './repository.ts';

const NO_RECURSION = { 'submodule.recurse': 'false' };
/** With core.ignoreStat, git would mark every new entry assume-unchanged. */
const NO_NEW_FLAGS = { 'core.ignoreStat': 'false' };

/** Switches off what would tie a temporary index to the user's checkout. */
export const PLAIN_INDEX = {
  'core.sparseCheckout': 'false',
  'core.splitIndex': 'false',
  'core.fsmonitor': 'false',
  ...NO_NEW_FLAGS,
  'index.sparse': 'false',
};

export interface ListedEntry extends IndexEntry {
  skipped: boolean;
  assumed?: boolean;
}

/** Reads "<mode> <oid> <stage>\t<path>". */
export function parseIndexEntry(record: string): IndexEntry {
  const tab = record.indexOf('\t');
  const [mode = '', oid = '', stage] = record.slice(0, tab).split(' ');
  return { path: record.slice(tab + 1), stage: Number(stage) as Stage, mode, oid };
}

/** A sparse index lists a directory outside the cone as one entry, whose path ends in a slash. */
export async function listIndex(git: Git, config: Record<string, string> = {}): Promise<ListedEntry[]> {
  const listing = records(await git.run(['ls-files', '--stage', '-v', '--sparse', '-z'], { config }));
  // The tag is S for skip-worktree, and in lower case for assume-unchanged.
  return listing.map((record) => ({
    ...parseIndexEntry(record.slice(2)),
    skipped: /^[Ss]/.test(record),
    assumed: /^[a-z]/.test(record),
  }));
}

export async function unmergedEntries(git: Git): Promise<IndexEntry[]> {
  return records(await git.run(['ls-files', '--unmerged', '--sparse', '-z'])).map(parseIndexEntry);
}

export function writeTree(git: Git): Promise<Oid> {
  return git.text(['write-tree'], { shielded: true });
}

/** Takes the paths out of the index, all stages and flags, and puts `next` in. No file is touched. */
export async function replaceEntries(
  git: Git,
  hash: HashAlgorithm,
  paths: readonly string[],
  next: readonly IndexEntry[],
): Promise<void> {
  const removals = paths.map((path) => `0 ${'0'.repeat(hash === 'sha1' ? 40 : 64)} 0\t${path}`);
  const additions = next.map(({ mode, oid, stage, path }) => `${mode} ${oid} ${stage}\t${path}`);
  if (removals.length + additions.length === 0) return;
  const input = terminated([...removals, ...additions]);
  await git.run(['update-index', '-z', '--index-info'], { input, config: NO_NEW_FLAGS, shielded: true });
}

export async function markSkipped(git: Git, paths: readonly string[]): Promise<void> {
  if (paths.length === 0) return;
  await git.run(['update-index', '--skip-worktree', '-z', '--stdin'], { input: terminated(paths), shielded: true });
}

export async function markAssumed(git: Git, paths: readonly string[]): Promise<void> {
  if (paths.length === 0) return;
  await git.run(['update-index', '--assume-unchanged', '-z', '--stdin'], { input: terminated(paths), shielded: true });
}

/** As `git add -N`. */
export async function markIntended(git: Git, paths: readonly string[]): Promise<void> {
  if (paths.length === 0) return;
  const args = ['add', '--intent-to-add', '--force', '--sparse', '--pathspec-from-file=-', '--pathspec-file-nul'];
  await git.withLiteralPaths().run(args, { input: terminated(paths), shielded: true });
}

export async function intendedPaths(git: Git): Promise<string[]> {
  return records(await git.run(['diff-files', '--name-only', '--diff-filter=A', '--no-renames', '-z']));
}

export async function refreshIndex(git: Git): Promise<void> {
  await git.ask(['update-index', '-q', '--unmerged', '--ignore-submodules', '--refresh'], { shielded: true });
}

/** Runs `work` with an index of its own that holds just these entries. */
export async function withTemporaryIndex<T>(
  git: Git,
  entries: readonly IndexEntry[],
  work: (git: Git, directory: string) => Promise<T>,
): Promise<T> {
  const directory = mkdtempSync(join(tmpdir(), 'git-replant-'));
  try {
    const temporary = git.with({ GIT_INDEX_FILE: join(directory, 'index') });
    const input = terminated(entries.map(({ mode, oid, path }) => `${mode} ${oid} 0\t${path}`));
    if (entries.length)
      await temporary.run(['update-index', '-z', '--index-info'], { input, config: PLAIN_INDEX, shielded: true });
    return await work(temporary, directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** Runs `work` with a copy of the worktree's index that holds this tree, and keeps the flags and times of the rest. */
export async function withIndexOfTree<T>(worktree: Worktree, tree: Oid, work: (git: Git) => Promise<T>): Promise<T> {
  return withTemporaryIndex(worktree.git, [], async (temporary) => {
    const original = indexFileOf(worktree);
    // git trusts an entry's time only if the index is newer, so the copy must not be newer than the original.
    if (existsSync(original))
      cpSync(original, indexFileOf({ ...worktree, git: temporary }), { preserveTimestamps: true, dereference: true });
    await temporary.run(['read-tree', '-i', '-m', tree], { config: NO_NEW_FLAGS, shielded: true });
    return work(temporary);
  });
}

export function indexFileOf({ git, gitDir }: Worktree): string {
  return resolve(git.cwd, git.env.GIT_INDEX_FILE ?? join(gitDir, 'index'));
}

/** Writes the files as a checkout would, but under a temporary directory, which `use` is given. */
export async function withCheckedOutFiles(
  git: Git,
  files: readonly IndexEntry[],
  use: (root: string) => void,
): Promise<void> {
  await withTemporaryIndex(git, files, async (temporary, directory) => {
    const root = join(directory, 'files');
    await temporary.run(['checkout-index', '--force', '--all', `--prefix=${root}/`], {
      config: PLAIN_INDEX,
      shielded: true,
    });
    use(root);
  });
}

/** git found something in the way, which it does before it writes anything. */
export class SwitchRefused extends ReplantError {}

const REFUSAL =
  /^error: .*(?:not uptodate|would be (?:overwritten|removed)|would lose untracked)|index\.lock': File exists/m;

const MOST_CHECKOUT_WORKERS = 8;
const FEWEST_FILES_FOR_WORKERS = 250;

/** Undefined where the user has chosen a number, or the files are too few to gain from it. */
export function checkoutWorkers(settings: Config, files: number): number | undefined {
  if (settings.get('checkout.workers') !== undefined || files < FEWEST_FILES_FOR_WORKERS) return undefined;
  return Math.min(availableParallelism(), MOST_CHECKOUT_WORKERS);
}

/** Takes the index and the files from one tree to another, as `git switch` does. Local changes are kept. */
export async function switchTrees(git: Git, from: Oid, to: Oid, workers?: number): Promise<void> {
  const config = { ...NO_RECURSION, ...(workers ? { 'checkout.workers': String(workers) } : {}) };
  const attempt = (): Promise<Exit> =>
    git.inEnglish().attempt(['read-tree', '-m', '-u', from, to], { config, shielded: true });
  let result = await attempt();
  // read-tree takes a file whose timestamp is stale for a modified one, and then writes nothing.
  if (result.code !== 0 && result.stderr.includes('not uptodate')) {
    await refreshIndex(git).catch((error: unknown) => {
      const { message, hint } = asReplantError(error);
      throw new SwitchRefused(message, hint);
    });
    result = await attempt();
  }
  if (result.code === 0) return;
  const failure = gitFailure('read-tree', result);
  throw REFUSAL.test(result.stderr) ? new SwitchRefused(failure.message, failure.hint) : failure;
}

/**
 * Whether the index still has its cache of tree ids whole. A reset that writes files renews that cache and a mixed
 * one invalidates parts of it, which is the only trace of the mode that a reset leaves.
 */
export function hasWholeTreeCache(gitDir: string): boolean {
  const index = ifExists(() => readFileSync(join(gitDir, 'index')));
  // The extension's name, its length, the root's empty path, and the number of entries or -1.
  return index !== undefined && /TREE[^]{4}\0\d+ \d+\n/.test(index.toString('latin1'));
}
