import { useEffect, useMemo, useReducer, useRef } from 'react';
import type { ConflictSession, FileDetail } from '../../../src/app/conflict-session.ts';
import type { Conflict } from '../../../src/model/conflict.ts';
import { useLayer, useShell } from '../../shell/context.ts';
import { useLatest } from '../../shell/use-latest.ts';
import { useList, type ListModel } from '../../widgets/use-list.ts';
import { useNavigation } from '../navigation.ts';
import { fileReader, type FileReader } from './file-reader.ts';
import { conflictReducer, cursorAfter, initialConflictState, isOpen, type ConflictEvent } from './reducer.ts';

const POLL_MILLISECONDS = 400;

export interface Conflicts {
  list: ListModel<Conflict>;
  /** The file under the cursor, once it has been read. */
  file: FileDetail | undefined;
  hunkIndex: number;
  scroll: number;
  dispatch: (event: ConflictEvent) => void;
  readFile: FileReader['read'];
  reload: (warnings?: readonly string[]) => Promise<void>;
}

/** The conflicts of a stop, kept in step with what other programs do to them. */
export function useConflicts(conflictSession: ConflictSession, first: readonly Conflict[]): Conflicts {
  const shell = useShell();
  const go = useNavigation();
  const { isTop } = useLayer();
  const [state, dispatch] = useReducer(conflictReducer, first, initialConflictState);
  const list = useList(state.conflicts, { text: ({ paths }) => paths.join(' '), start: isOpen });
  const { read: readFile, readAgain } = useMemo(() => fileReader(conflictSession), [conflictSession]);
  const fingerprint = useRef('');
  const conflict = list.item;
  const path = conflict?.paths[0];

  async function reload(warnings: readonly string[] = []): Promise<void> {
    const conflicts = await conflictSession.conflicts();
    const cursor = cursorAfter(state.conflicts, conflicts, list.index);
    const next = conflicts[cursor];
    fingerprint.current = conflictSession.fingerprint(next?.paths[0]);
    // The keys that are waiting need the hunks. If the read fails, the effect below tries again and says why.
    const file = next && (await readAgain(next).catch(() => undefined));
    dispatch({ type: 'listed', conflicts });
    if (next) dispatch({ type: 'read', conflict: next, file });
    list.resetTo(cursor);
    if (warnings.length) shell.say(warnings.join(' '));
  }

  useEffect(() => {
    fingerprint.current = conflictSession.fingerprint(path);
  }, [conflictSession, path]);

  useEffect(() => {
    if (!conflict) return undefined;
    return shell.background(async (signal) => {
      const file = await readFile(conflict, signal);
      if (!signal.aborted) dispatch({ type: 'read', conflict, file });
    });
  }, [shell, readFile, conflict, state.conflicts]);

  const poll = useLatest(() => {
    if (shell.isBusy || conflictSession.fingerprint(path) === fingerprint.current) return;
    shell.act(async () => ((await conflictSession.isOutdated()) ? go.stop() : reload()));
  });
  useEffect(() => {
    if (!isTop) return undefined;
    const timer = setInterval(() => poll.current(), POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [isTop, poll]);

  const { file, hunkIndex, scroll } = state.read === conflict ? state : initialConflictState([]);
  return { list, file, hunkIndex, scroll, dispatch, readFile, reload };
}
