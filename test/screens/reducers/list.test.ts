import { expect, test } from 'vitest';
import {
  cursorIndex,
  initialListState,
  isSearchKey,
  listReducer,
  narrowed,
} from '../../../components/widgets/list-reducer.ts';
import { listWindow } from '../../../components/widgets/list-window.ts';
import { toggled } from '../../../components/widgets/selection.ts';
import { textOf } from '../../../components/widgets/text-input-reducer.ts';

const FRUIT = ['apple', 'banana', 'cherry', 'mango'];
const JUMPING = { keyOf: (item) => item, text: (item) => item };
const NARROWING = { keyOf: (item) => item, filter: (items, query) => items.filter((item) => item.includes(query)) };
const SEARCH = { type: 'search' };
const keys = (...names) => names.map((key) => ({ type: 'key', key }));

function after(events, options, laterItems = FRUIT) {
  const sourceOf = (state, all) => ({ ...options, all, items: narrowed(all, textOf(state.query), options.filter) });
  let state = initialListState(FRUIT, 0, options);
  for (const event of events) state = listReducer(state, event, sourceOf(state, FRUIT));
  const source = sourceOf(state, laterItems);
  return { state, items: source.items, item: source.items[cursorIndex(state, source)] };
}

test('the cursor stops at both ends', () => {
  expect(after([{ type: 'move-by', rows: -1 }], JUMPING).item).toBe('apple');
  expect(after([{ type: 'move-by', rows: Infinity }], JUMPING).item).toBe('mango');
});

test('text stops scrolling once its last page is in view', () => {
  expect(after([{ type: 'move-by', rows: Infinity }], { pageRows: 3 }).item).toBe('banana');
});

test('the cursor follows its item, and keeps its row if the item goes', () => {
  const toBanana = [{ type: 'move-to', index: 1 }];
  expect(after(toBanana, JUMPING, ['apple', 'cherry', 'banana']).item).toBe('banana');
  expect(after(toBanana, JUMPING, ['apple', 'cherry', 'mango']).item).toBe('cherry');
});

test('a search jumps to a match, and the arrows go round the others', () => {
  expect(after([SEARCH, ...keys('A', 'n')], JUMPING).item).toBe('banana');
  expect(after([SEARCH, ...keys('a', 'n', 'down')], JUMPING).item).toBe('mango');
  expect(after([SEARCH, ...keys('a', 'n', 'down', 'down')], JUMPING).item).toBe('banana');
});

test('an id matches from its fourth character on', () => {
  const byId = { text: () => '', id: (item) => item };
  expect(after([SEARCH, ...keys(...'che')], byId).item).toBe('apple');
  expect(after([SEARCH, ...keys(...'cher')], byId).item).toBe('cherry');
});

test('a narrowed list stays so after Enter, and Escape widens it around the cursor', () => {
  const narrow = [SEARCH, ...keys('a', 'n', 'enter'), { type: 'move-by', rows: 1 }];
  expect(after(narrow, NARROWING)).toMatchObject({ items: ['banana', 'mango'], item: 'mango' });
  const widened = after([...narrow, ...keys('esc')], NARROWING);
  expect(widened).toMatchObject({ items: FRUIT, item: 'mango' });
  expect(isSearchKey(widened.state, 'esc', NARROWING)).toBe(false);
});

test('only the items in view are asked for their rows', () => {
  const asked = [];
  const { rows } = listWindow({ length: 5000, cursor: 3000, top: 0, height: 4 }, (index) => {
    asked.push(index);
    return [`${index}`, 'link'];
  });
  expect(rows.map(({ row }) => row)).toEqual(['3000', 'link', '3001', 'link']);
  expect(asked.length).toBeLessThan(10);
});

test('a group is selected or deselected as its lead is', () => {
  expect([...toggled(new Set(['b']), 'a', ['a', 'b'])].sort()).toEqual(['a', 'b']);
  expect([...toggled(new Set(['a', 'c']), 'a', ['a', 'b'])]).toEqual(['c']);
});
