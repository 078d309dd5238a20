import type { FileDetail } from '../../../src/app/conflict-session.ts';
import type { Conflict } from '../../../src/model/conflict.ts';

export interface ConflictState {
  conflicts: readonly Conflict[];
  /** The conflict that was read last. The other fields are about it. */
  read: Conflict | undefined;
  file: FileDetail | undefined;
  hunkIndex: number;
  scroll: number;
}

export type ConflictEvent =
  | { type: 'listed'; conflicts: readonly Conflict[] }
  | { type: 'read'; conflict: Conflict; file: FileDetail | undefined }
  | { type: 'step-hunk'; by: 1 | -1 }
  | { type: 'scroll'; rows: number; limit: number };

export function initialConflictState(conflicts: readonly Conflict[]): ConflictState {
  return { conflicts, read: undefined, file: undefined, hunkIndex: 0, scroll: 0 };
}

export function isOpen(conflict: Conflict | undefined): boolean {
  return conflict !== undefined && conflict.state !== 'resolved';
}

/** The cursor goes to a conflict that was reopened. From one that was resolved, it goes on to one that is not. */
export function cursorAfter(before: readonly Conflict[], after: readonly Conflict[], cursor: number): number {
  const reopened = after.findIndex((each, n) => isOpen(each) && !isOpen(before[n]));
  if (reopened >= 0) return reopened;
  if (!isOpen(before[cursor]) || isOpen(after[cursor])) return cursor;
  const later = after.findIndex((each, n) => n > cursor && isOpen(each));
  return [later, after.findIndex(isOpen)].find((n) => n >= 0) ?? cursor;
}

export function conflictReducer(state: ConflictState, event: ConflictEvent): ConflictState {
  switch (event.type) {
    case 'listed':
      return { ...state, conflicts: event.conflicts };
    case 'read': {
      const { conflict, file } = event;
      if (conflict === state.read && file === state.file) return state;
      if (conflict.paths[0] !== state.read?.paths[0])
        return { ...state, read: conflict, file, hunkIndex: 0, scroll: 0 };
      const lastHunk = Math.max((file?.hunks.length ?? 0) - 1, 0);
      return { ...state, read: conflict, file, hunkIndex: Math.min(state.hunkIndex, lastHunk) };
    }
    case 'step-hunk': {
      const hunks = state.file?.hunks.length ?? 0;
      return hunks ? { ...state, hunkIndex: (state.hunkIndex + event.by + hunks) % hunks, scroll: 0 } : state;
    }
    case 'scroll': {
      const from = Math.min(state.scroll, event.limit);
      return { ...state, scroll: Math.max(0, Math.min(from + event.rows, event.limit)) };
    }
  }
}
