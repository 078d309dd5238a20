/**
 * The reflog that keeps commits from `git gc`. It belongs to a symbolic ref outside refs/, which `git log --all`,
 * `git fsck`, clones and mirrors pass over, and whose target exists only while an entry is written. A ref with a
 * value would not do: a commit shows up or gets pruned, and up to git 2.46 anything else makes `git gc` print errors.
 */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Oid } from '../model/objects.ts';
import { terminated } from '../text/bytes.ts';
import { readText, writeAtomically } from './files.ts';
import { gitFailure, type Git, type StartOptions } from './process.ts';
import { unwritable } from './ref-failure.ts';
import { readReflogs } from './reflog.ts';
import { usesReftable, type Repository } from './repository.ts';

export const KEEP_REF = 'REPLANT_KEEP_HEAD';
const TARGET = 'REPLANT_KEEP_TARGET_HEAD';

/** Where earlier releases kept commits. Its value is the empty tree. */
export const OLD_KEEP_REF = 'refs/replant/keep';

const EXPIRY_SETTINGS = ['reflogExpire', 'reflogExpireUnreachable'];

/** These refs are internal, so the user's reference-transaction hook is not run for them. */
function withoutHooks({ commonDir }: Repository): StartOptions {
  return { config: { 'core.hooksPath': join(commonDir, 'replant', 'no-hooks') }, shielded: true };
}

/** Each worktree has its own refs outside refs/, and only the main one is never removed. */
function inMainWorktree({ commonDir }: Repository, git: Git): Git {
  return git.with({ GIT_DIR: commonDir, GIT_COMMON_DIR: undefined });
}

async function prepareKeepRef(repo: Repository, git: Git): Promise<void> {
  if (usesReftable(repo)) {
    const result = await git.attempt(['symbolic-ref', KEEP_REF, TARGET], withoutHooks(repo));
    if (result.code !== 0) throw unwritable(join(repo.commonDir, 'reftable')) ?? gitFailure('symbolic-ref', result);
    return;
  }
  const path = join(repo.commonDir, KEEP_REF);
  const text = `ref: ${TARGET}\n`;
  if (readText(path) !== text) writeAtomically(repo, path, text);
  // Only the holder of our own lock writes the target, so a lock on it was left by a git that was killed.
  rmSync(join(repo.commonDir, `${TARGET}.lock`), { force: true });
}

/** The caller holds the lock. */
export async function addToKeepLog(repo: Repository, git: Git, commit: Oid, message: string): Promise<void> {
  const main = inMainWorktree(repo, git);
  await prepareKeepRef(repo, main);
  const input = terminated(
    ['start', `update ${KEEP_REF} ${commit}`, 'commit', 'start', `delete ${TARGET}`, 'commit'],
    '\n',
  );
  const args = ['update-ref', '--create-reflog', '-m', message, '--stdin'];
  const result = await main.attempt(args, { ...withoutHooks(repo), input });
  // The deletion fails while another git holds packed-refs. The entry stands, and the next one deletes the target.
  if (!result.stdout.includes('commit: ok')) throw gitFailure('update-ref', result);
}

/** git walks a reflog only from a commit, so the ref is first set to `anyCommit`. */
export async function readOldKeepLog(repo: Repository, git: Git, anyCommit: Oid): Promise<Oid[]> {
  await git.run(['update-ref', '--no-deref', OLD_KEEP_REF, anyCommit], withoutHooks(repo));
  const logs = await readReflogs(git, [OLD_KEEP_REF]);
  return [...logs.values()].flat().map(({ oid }) => oid);
}

/** An expiry time that the user has set for the old reflog is copied to the new one. */
export async function removeOldKeepRef(repo: Repository, git: Git): Promise<void> {
  for (const setting of EXPIRY_SETTINGS) {
    const expiry = repo.config.get(`gc.${OLD_KEEP_REF}.${setting}`);
    // Seen from a linked worktree, the name starts with "main-worktree/".
    const key = `gc.*${KEEP_REF}.${setting}`;
    if (expiry !== undefined && repo.config.get(key) === undefined)
      await git.run(['config', '--local', '--', key, expiry], { shielded: true });
  }
  await git.run(['update-ref', '--no-deref', '-d', OLD_KEEP_REF], withoutHooks(repo));
}
