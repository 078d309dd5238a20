import { useMemo, useRef, useState, type RefObject } from 'react';
import { bind, type Binding } from '../keymap.ts';
import {
  cursorIndex,
  initialListState,
  isSearchKey,
  listReducer,
  narrowed,
  type ListEvent,
  type ListOptions,
} from './list-reducer.ts';
import { textOf, type TextState } from './text-input-reducer.ts';

/** What a screen needs in order to send input to a list. */
export interface ListControls {
  bindings: Binding[];
  /** The search that is being typed. */
  search: TextState | undefined;
  type: (key: string) => boolean;
  paste: (text: string) => boolean;
  moveBy: (rows: number) => void;
}

export interface ListModel<T> extends ListControls {
  items: readonly T[];
  index: number;
  item: T | undefined;
  moveTo: (index: number) => void;
  /** Like `moveTo`, for items that are set in the same event. */
  resetTo: (index: number) => void;
  /** As last drawn. */
  viewport: RefObject<{ top: number; page: number }>;
}

/** `start` picks the item that the cursor begins on. */
export function useList<T>(
  all: readonly T[],
  options: ListOptions<T> & { start?: (item: T) => boolean } = {},
): ListModel<T> {
  const { start, filter } = options;
  const [state, setState] = useState(() => initialListState(all, start ? all.findIndex(start) : 0, options));
  const viewport = useRef({ top: 0, page: 10 });
  const query = textOf(state.query);
  const items = useMemo(() => narrowed(all, query, filter), [all, query, filter]);
  const source = { ...options, all, items };
  const index = cursorIndex(state, source);

  const dispatch = (event: ListEvent): void => setState((current) => listReducer(current, event, source));
  const moveBy = (rows: number): void => dispatch({ type: 'move-by', rows });
  return {
    items,
    index,
    item: items[index],
    viewport,
    search: state.searchStart === undefined ? undefined : state.query,
    moveBy,
    moveTo: (to) => dispatch({ type: 'move-to', index: to }),
    resetTo: (to) => dispatch({ type: 'reset', index: to }),
    type: (key) => {
      const isTaken = isSearchKey(state, key, options);
      if (isTaken) dispatch({ type: 'key', key });
      return isTaken;
    },
    paste: (text) => {
      const isSearching = state.searchStart !== undefined;
      if (isSearching) for (const key of text.replaceAll('\n', '')) dispatch({ type: 'key', key });
      return isSearching;
    },
    bindings: bind('list', {
      up: () => moveBy(-1),
      down: () => moveBy(1),
      'page-up': () => moveBy(-viewport.current.page),
      'page-down': () => moveBy(viewport.current.page),
      top: () => moveBy(-Infinity),
      bottom: () => moveBy(Infinity),
      search: options.text || filter ? () => dispatch({ type: 'search' }) : undefined,
    }),
  };
}
