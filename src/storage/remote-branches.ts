/** What is known of remote branches beyond their tracking refs, which a pruning fetch deletes and any other leaves stale. */
import { join } from 'node:path';
import { readText, writeAtomically } from '../git/files.ts';
import type { Repository } from '../git/repository.ts';
import type { Ref } from '../model/refs.ts';
import { DELETED_BRANCHES_FORMAT } from './formats.ts';
import { decodeStored, encodeStored, UnreadableFile } from './versioned-file.ts';

/** `seen` were on the remote at the last fetch or push, and `deleted` were found to be gone. Both have one format. */
export type BranchList = 'seen' | 'deleted';

export interface NotedBranch {
  /** The local branch's full name. */
  local: string;
  /** The tracking ref with its last value, which is all zeros if it never had one. */
  remote: Ref;
}

/** By the tracking ref's name. */
export type NotedBranches = ReadonlyMap<string, NotedBranch>;

function pathOf(repo: Repository, list: BranchList): string {
  return join(repo.commonDir, 'replant', `${list}-branches.json`);
}

/** The file only adds evidence, so a damaged one counts as empty. */
export function readBranchList(repo: Repository, list: BranchList): NotedBranches {
  const path = pathOf(repo, list);
  const text = readText(path);
  try {
    const branches = text === undefined ? [] : decodeStored(DELETED_BRANCHES_FORMAT, text, path).branches;
    return new Map(branches.map((branch) => [branch.remote.name, branch]));
  } catch (error) {
    if (error instanceof UnreadableFile) return new Map();
    throw error;
  }
}

export function writeBranchList(repo: Repository, list: BranchList, branches: NotedBranches): void {
  const path = pathOf(repo, list);
  const before = readText(path);
  const text = encodeStored(DELETED_BRANCHES_FORMAT, { branches: [...branches.values()] });
  const isUnchanged = before === undefined ? branches.size === 0 : before === text;
  if (!isUnchanged) writeAtomically(repo, path, text, { durable: false });
}
