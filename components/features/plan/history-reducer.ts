/** A value with undo and redo. */
export interface History<T> {
  past: readonly T[];
  present: T;
  future: readonly T[];
}

export type HistoryEvent<T> = { type: 'edit'; value: T } | { type: 'undo' | 'redo' };

export function historyOf<T>(present: T): History<T> {
  return { past: [], present, future: [] };
}

export function historyReducer<T>(history: History<T>, event: HistoryEvent<T>): History<T> {
  const { past, present, future } = history;
  switch (event.type) {
    case 'edit':
      return { past: [...past, present], present: event.value, future: [] };
    case 'undo': {
      const previous = past.at(-1);
      if (previous === undefined) return history;
      return { past: past.slice(0, -1), present: previous, future: [present, ...future] };
    }
    case 'redo': {
      const [next, ...later] = future;
      if (next === undefined) return history;
      return { past: [...past, present], present: next, future: later };
    }
  }
}
