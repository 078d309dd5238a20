/** A cursor in a list, and its search. The items are not part of the state, so they can change beneath it. */
import { EMPTY_TEXT, textInputReducer, textOf, type TextState } from './text-input-reducer.ts';

const SHORTEST_ID = 4;

export interface ListOptions<T> {
  /** With it, the cursor stays on its item when the items change. Without it, the cursor stays on its row. */
  keyOf?: (item: T) => string;
  /** What a search looks in, to jump to the next match. */
  text?: (item: T) => string;
  /** A commit id. Only its start is searched, since a short word turns up somewhere in many. */
  id?: (item: T) => string;
  /** In place of `text`: a search narrows the list. */
  filter?: (items: readonly T[], query: string) => readonly T[];
  /** For text whose cursor is its first visible row: the cursor stops where this many rows are left. */
  pageRows?: number;
}

export interface ListSource<T> extends ListOptions<T> {
  all: readonly T[];
  /** Those that the state's query leaves. */
  items: readonly T[];
}

export interface ListState {
  index: number;
  key: string | undefined;
  query: TextState;
  /** Where the cursor was when the search that is being typed began. */
  searchStart: number | undefined;
}

export type ListEvent =
  | { type: 'move-to'; index: number }
  | { type: 'move-by'; rows: number }
  /** Goes to a row of the items that are about to replace these. */
  | { type: 'reset'; index: number }
  | { type: 'search' }
  | { type: 'key'; key: string };

export function initialListState<T>(all: readonly T[], index: number, { keyOf }: ListOptions<T>): ListState {
  const start = Math.max(index, 0);
  const item = all[start];
  return {
    index: start,
    key: item === undefined ? undefined : keyOf?.(item),
    query: EMPTY_TEXT,
    searchStart: undefined,
  };
}

export function narrowed<T>(all: readonly T[], query: string, filter: ListOptions<T>['filter']): readonly T[] {
  return query && filter ? filter(all, query) : all;
}

function clamped<T>(index: number, state: ListState, { items, pageRows = 1 }: ListSource<T>): number {
  const last = items.length - (state.searchStart === undefined ? pageRows : 1);
  return Math.max(0, Math.min(index, last));
}

export function cursorIndex<T>(state: ListState, source: ListSource<T>): number {
  const { items, keyOf } = source;
  const isKept = (item: T | undefined): boolean => item !== undefined && keyOf?.(item) === state.key;
  const found = state.key === undefined || isKept(items[state.index]) ? -1 : items.findIndex(isKept);
  return clamped(found < 0 ? state.index : found, state, source);
}

/** Whether a key is for the search, and so for no binding. */
export function isSearchKey<T>(state: ListState, key: string, { filter }: ListOptions<T>): boolean {
  if (state.searchStart === undefined) return key === 'esc' && filter !== undefined && textOf(state.query) !== '';
  if (key === 'up' || key === 'down') return filter === undefined;
  return key === 'esc' || key === 'enter' || textInputReducer(state.query, key) !== undefined;
}

function movedTo<T>(state: ListState, wanted: number, source: ListSource<T>): ListState {
  const index = clamped(wanted, state, source);
  const item = source.items[index];
  return { ...state, index, key: item === undefined ? undefined : source.keyOf?.(item) };
}

function atMatch<T>(state: ListState, from: number, step: 1 | -1, source: ListSource<T>): ListState {
  const { items, id, text } = source;
  const wanted = textOf(state.query).toLowerCase();
  for (let tried = 0; tried < items.length; tried++) {
    const index = (from + step * tried + 2 * items.length) % items.length;
    const item = items[index] as T;
    const isId = wanted.length >= SHORTEST_ID && id?.(item).startsWith(wanted);
    if (isId || text?.(item).toLowerCase().includes(wanted)) return movedTo(state, index, source);
  }
  return state;
}

function afterSearchKey<T>(state: ListState, key: string, source: ListSource<T>): ListState {
  const index = cursorIndex(state, source);
  if (key === 'esc') return { ...movedTo(state, index, source), query: EMPTY_TEXT, searchStart: undefined };
  if (key === 'enter') return { ...state, searchStart: undefined };
  if (key === 'down') return atMatch(state, index + 1, 1, source);
  if (key === 'up') return atMatch(state, index - 1, -1, source);
  const query = textInputReducer(state.query, key) ?? state.query;
  const typed = { ...state, query };
  if (textOf(query) === textOf(state.query)) return typed;
  if (!source.filter) return atMatch(typed, state.searchStart ?? index, 1, source);
  return movedTo(typed, 0, { ...source, items: narrowed(source.all, textOf(query), source.filter) });
}

export function listReducer<T>(state: ListState, event: ListEvent, source: ListSource<T>): ListState {
  switch (event.type) {
    case 'move-to':
      return movedTo(state, event.index, source);
    case 'move-by':
      return movedTo(state, cursorIndex(state, source) + event.rows, source);
    case 'reset':
      return { ...state, index: event.index, key: undefined };
    case 'search':
      return { ...state, searchStart: cursorIndex(state, source), query: source.filter ? state.query : EMPTY_TEXT };
    case 'key':
      return isSearchKey(state, event.key, source) ? afterSearchKey(state, event.key, source) : state;
  }
}
