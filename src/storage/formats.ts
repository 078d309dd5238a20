/** The stored formats whose files are read and written in other folders. */
import * as v from 'valibot';
import type { PathTransition, Transaction } from '../model/effects.ts';
import type { KnownRequest } from '../model/pull-request.ts';
import type { Resolution } from '../model/resolution.ts';
import { deletedBranches1, type DeletedBranches1 } from './schemas/deleted-branches-1.ts';
import { journal1 } from './schemas/journal-1.ts';
import { journal2, type Journal2 } from './schemas/journal-2.ts';
import { pullRequests1, type PullRequests1 } from './schemas/pull-requests-1.ts';
import { remembered1, type Remembered1 } from './schemas/remembered-1.ts';
import { savedResolution1, type SavedResolution1 } from './schemas/resolution-1.ts';
import { pathTransitions2 } from './schemas/shared-2.ts';
import { firstVersion, nextVersion, unchanged, type StoredAs, type StoredFormat } from './versioned-file.ts';

export const JOURNAL_FORMAT: StoredFormat<StoredAs<Transaction, Journal2>> = {
  name: 'the journal of an interrupted operation',
  versions: nextVersion(firstVersion(journal1), journal2, unchanged),
  hint: 'Check your branches with "git status" and "git reflog", then delete that file.',
};

/** A note in the journal. One that was cut short belongs to an effect that never started. */
export function parsePathTransitions(json: string): PathTransition[] {
  try {
    return v.parse(pathTransitions2, JSON.parse(json));
  } catch {
    return [];
  }
}

export const REMEMBERED_FORMAT: StoredFormat<Remembered1> = {
  name: 'a remembered resolution',
  versions: firstVersion(remembered1),
  hint: 'Delete that file; the conflict then has to be resolved once more.',
};

export const SAVED_RESOLUTION_FORMAT: StoredFormat<
  StoredAs<{ resolution: Resolution; blobs: string[] }, SavedResolution1>
> = {
  name: 'a resolution that was made in a forecast',
  versions: firstVersion(savedResolution1),
  hint: 'Delete that file; the conflict then has to be resolved once more.',
};

export const DELETED_BRANCHES_FORMAT: StoredFormat<DeletedBranches1> = {
  name: 'the list of branches that were deleted on the remote',
  versions: firstVersion(deletedBranches1),
  hint: 'Delete that file.',
};

export const PULL_REQUESTS_FORMAT: StoredFormat<StoredAs<{ requests: KnownRequest[] }, PullRequests1>> = {
  name: 'the cache of pull requests',
  versions: firstVersion(pullRequests1),
  hint: 'Delete that file.',
};
