/** The hooks that check a commit before it is made, with what `git commit` gives them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ReplantError } from '../model/errors.ts';
import type { Watch } from '../model/progress.ts';
import { fromBytes } from '../text/bytes.ts';
import { writeAtomically } from './files.ts';
import { askHook, hasHook, type HookCall } from './hooks.ts';
import { indexFileOf } from './index-file.ts';
import { cleanedMessage } from './message-cleanup.ts';
import type { Repository, Worktree } from './repository.ts';

const HINT =
  'No branch has moved, and any changes that the hook made stay. Do as it asks, or pass --no-verify to skip it.';

export interface NewCommit {
  /** Where it is staged. */
  place: Worktree;
  /** For an error, as in "the staged changes". */
  description: string;
}

export function askCommitHook(
  repo: Repository,
  call: Pick<HookCall, 'name' | 'args'>,
  { place, description }: NewCommit,
  watch: Watch,
): Promise<void> {
  // The editor ":" tells a hook that none will open.
  const env = { GIT_INDEX_FILE: indexFileOf(place), GIT_EDITOR: ':' };
  const scratch = place.id === repo.here.id ? undefined : place;
  return askHook(repo, { ...call, env, scratch }, { of: description, hint: HINT }, watch);
}

/** The message as the commit-msg hook has changed it. Undefined where it stays as it was. */
export async function messageFromHook(
  repo: Repository,
  message: string,
  commit: NewCommit,
  watch: Watch,
): Promise<string | undefined> {
  if (!hasHook(repo, 'commit-msg')) return undefined;
  const file = join(repo.here.gitDir, 'replant', 'COMMIT_EDITMSG');
  writeAtomically(repo, file, message, { durable: false });
  await askCommitHook(repo, { name: 'commit-msg', args: [file] }, commit, watch);
  const written = fromBytes(readFileSync(file));
  if (written === message) return undefined;
  const cleaned = await cleanedMessage(repo, written);
  if (cleaned.trim() && !cleaned.includes('\0')) return cleaned;
  throw new ReplantError(`the commit-msg hook left no usable message for ${commit.description}`, HINT);
}
