/** The operation log: one file for each operation, shared by all worktrees. */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ifExists, readText } from '../git/files.ts';
import type { Repository } from '../git/repository.ts';
import type { Effect, PathTransition, SettingChange, Transition } from '../model/effects.ts';
import type { Oid } from '../model/objects.ts';
import type { BranchRename, Head, RefUpdate } from '../model/refs.ts';
import { nowInSeconds } from '../text/time.ts';
import type { StopResolution } from './job.ts';
import { logEntry1 } from './schemas/log-1.ts';
import { logEntry2, type LogEntry2 } from './schemas/log-2.ts';
import { decodeStored, encodeStored, firstVersion, nextVersion, unchanged, UnreadableFile } from './versioned-file.ts';
import type { StoredAs, StoredFormat } from './versioned-file.ts';

export const DAYS_KEPT = 90;

/** What an operation did to its own worktree, where that is more than following a branch. */
export interface LocalEffects {
  first: PathTransition[];
  /** Between `first` and `last`, the files went from one tree to the other. */
  trees?: Transition<Oid>;
  last: PathTransition[];
}

/** Marks a reset or a repair that brought changes outside the cone into view, so that the doctor can follow them. */
export interface ShownWork {
  /** HEAD, once the operation was done. */
  head: Oid;
  /** The commits that the changes came from. */
  from: Oid[];
  /** Whether anything was staged then. */
  hadStaged: boolean;
}

export interface LoggedOperation {
  id: string;
  time: number;
  kind: 'replay' | 'reset' | 'repair' | 'undo' | 'redo' | 'discard';
  title: string;
  /** The id of the worktree that it ran in. */
  worktree: string;
  /** That worktree's detached HEAD is here under the name HEAD. */
  refs: RefUpdate[];
  settings: SettingChange[];
  /** These came first, so `refs` and `settings` have the new names. */
  renames?: BranchRename[];
  /** Its worktree switched to another branch. */
  checkout?: Transition<Head>;
  local?: LocalEffects;
  /** Old and new id of each copied commit. */
  rewrites: [Oid, Oid][];
  /** Commits that got no copy. */
  dropped?: Oid[];
  resolutions: StopResolution[];
  /** Tips of remote branches whose commits it took in. */
  takesIn?: Oid[];
  /** The branches that it left with no commit of their own, because all were merged. */
  merged?: string[];
  /** For an undo or a redo: the operation that it inverts, which may be one of plain git's. */
  inverts?: string;
  /** An undo that went over newer work. */
  forced?: boolean;
  /** The commit that holds discarded edits. */
  saved?: Oid;
  shown?: ShownWork;
}

export type NewOperation = Pick<LoggedOperation, 'kind' | 'title'> & Partial<Omit<LoggedOperation, 'id' | 'time'>>;

const OPERATION_FORMAT: StoredFormat<StoredAs<LoggedOperation, LogEntry2>> = {
  name: 'an entry of the operation log',
  versions: nextVersion(firstVersion(logEntry1), logEntry2, unchanged),
  hint: 'Delete that file to go on without it. "git reflog <branch>" still shows where each branch has been.',
};

export class OperationLog {
  /** Newest first. */
  private readonly ids: number[];

  constructor(private readonly repo: Repository) {
    const names = ifExists(() => readdirSync(join(repo.commonDir, 'replant', 'log'))) ?? [];
    this.ids = names
      .filter((name) => /^\d+\.json$/.test(name))
      .map((name) => parseInt(name, 10))
      .sort((a, b) => b - a);
  }

  /** Newest first, and read only as far as the caller goes. Without `onUnreadable`, a bad entry is an error. */
  *entries(onUnreadable?: (error: UnreadableFile) => void): Generator<LoggedOperation> {
    for (const id of this.ids) {
      const path = join(this.repo.commonDir, this.fileOf(id));
      try {
        const text = readText(path);
        if (text !== undefined) yield decodeStored(OPERATION_FORMAT, text, path);
      } catch (error) {
        if (!onUnreadable || !(error instanceof UnreadableFile)) throw error;
        onUnreadable(error);
      }
    }
  }

  /** Newest first, each with whether a later undo or redo has cancelled it. */
  *standing(
    onUnreadable?: (error: UnreadableFile) => void,
  ): Generator<{ operation: LoggedOperation; undone: boolean }> {
    const inverted = new Set<string>();
    for (const operation of this.entries(onUnreadable)) {
      const undone = inverted.has(operation.id);
      if (!undone && operation.inverts !== undefined) inverted.add(operation.inverts);
      yield { operation, undone };
    }
  }

  /** For each operation that is undone, plain git's too, the id of the entry that took it back. */
  undoers(): Map<string, string> {
    const undoers = new Map<string, string>();
    for (const { operation, undone } of this.standing(() => undefined)) {
      const { id, inverts } = operation;
      if (!undone && inverts !== undefined && !undoers.has(inverts)) undoers.set(inverts, id);
    }
    return undoers;
  }

  find(id: string | undefined): LoggedOperation | undefined {
    for (const operation of this.entries(() => undefined)) if (operation.id === id) return operation;
    return undefined;
  }

  /** The effects that add the entry, and remove those that have expired. */
  append(entry: NewOperation): { operation: LoggedOperation; effects: Effect[] } {
    const id = (this.ids[0] ?? 0) + 1;
    const defaults = { worktree: this.repo.here.id, refs: [], settings: [], rewrites: [], resolutions: [] };
    const operation = { ...defaults, ...entry, id: String(id), time: nowInSeconds() };
    const effects: Effect[] = [
      { kind: 'record', path: this.fileOf(id), after: encodeStored(OPERATION_FORMAT, operation) },
    ];
    for (const old of this.ids.toReversed()) {
      const written = statSync(join(this.repo.commonDir, this.fileOf(old)), { throwIfNoEntry: false })?.mtimeMs;
      if (written === undefined || Date.now() - written < DAYS_KEPT * 86_400_000) break;
      effects.push({ kind: 'record', path: this.fileOf(old), after: null });
    }
    this.ids.unshift(id);
    return { operation, effects };
  }

  private fileOf(id: number): string {
    return `replant/log/${String(id).padStart(6, '0')}.json`;
  }
}
