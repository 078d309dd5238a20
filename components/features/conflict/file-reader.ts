import type { ConflictSession, FileDetail } from '../../../src/app/conflict-session.ts';
import { hasHunks, type Conflict } from '../../../src/model/conflict.ts';
import { loadGrammars } from '../../widgets/text/highlight.ts';

export interface FileReader {
  /** Gives what it read last time, if that was the same conflict. It reads nothing once the signal has fired. */
  read: (conflict: Conflict, signal?: AbortSignal) => Promise<FileDetail | undefined>;
  /** For a file that may have changed. */
  readAgain: (conflict: Conflict) => Promise<FileDetail | undefined>;
}

/** Reads one file at a time, so that a held key does not pile up work. */
export function fileReader(conflictSession: ConflictSession): FileReader {
  let queue: Promise<unknown> = Promise.resolve();
  let last: { conflict: Conflict; file: FileDetail | undefined } | undefined;

  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = queue.then(work);
    queue = result.catch(() => undefined);
    return result;
  }

  async function load(conflict: Conflict, signal?: AbortSignal): Promise<FileDetail | undefined> {
    last = undefined;
    if (signal?.aborted || conflict.state === 'resolved' || !hasHunks(conflict)) return undefined;
    const [file] = await Promise.all([conflictSession.detail(conflict), loadGrammars()]);
    last = { conflict, file };
    return file;
  }

  return {
    read: (conflict, signal) => inTurn(async () => (conflict === last?.conflict ? last.file : load(conflict, signal))),
    readAgain: (conflict) => inTurn(() => load(conflict)),
  };
}
