import { describe, expect, test } from 'vitest';
import { historyOf, historyReducer } from '../../../components/features/plan/history-reducer.ts';
import { isOn, rangeReducer } from '../../../components/features/range/reducer.ts';
import { initialShellState, shellReducer } from '../../../components/shell/state.ts';

const reduced = (reducer, state, ...events) => events.reduce((now, event) => reducer(now, event), state);

describe('the history of a plan', () => {
  const edit = (value) => ({ type: 'edit', value });
  const undo = { type: 'undo' };
  const redo = { type: 'redo' };
  const present = (...events) => reduced(historyReducer, historyOf('start'), ...events).present;

  test('is walked both ways, as far as it goes', () => {
    expect(present(edit('one'), edit('two'), undo, undo, undo)).toBe('start');
    expect(present(edit('one'), edit('two'), undo, undo, redo)).toBe('one');
  });

  test('loses its redo to a new edit', () => {
    expect(present(edit('one'), undo, edit('other'), redo)).toBe('other');
  });
});

describe('the range', () => {
  const choices = { mode: 'onto', excluded: [], firstParent: false, ancestryPath: undefined, options: {} };
  const start = { choices, firstCommit: 'first', updateRefs: false };
  const toggle = (filter) => ({ type: 'toggle', filter });

  test('starts its path on the first commit, and moves it', () => {
    const through = { type: 'path-through', oid: 'other' };
    const path = (...events) => reduced(rangeReducer, start, toggle('ancestry-path'), ...events).choices.ancestryPath;
    expect(path()).toBe('first');
    expect(path(through)).toBe('other');
    expect(path(through, through)).toBeUndefined();
  });

  test('says --no-contained only to overrule the setting', () => {
    const contained = toggle('contained');
    expect(reduced(rangeReducer, start, contained, contained).choices.options.contained).toBeUndefined();
    const overruled = rangeReducer({ ...start, updateRefs: true }, contained);
    expect(overruled.choices.options.contained).toBe(false);
    expect(isOn(overruled, 'contained')).toBe(false);
  });

  test('takes back a commit that is excluded twice', () => {
    const exclude = (oid) => ({ type: 'exclude', oid });
    expect(reduced(rangeReducer, start, exclude('a'), exclude('b'), exclude('a')).choices.excluded).toEqual(['b']);
  });
});

describe('the shell', () => {
  const start = initialShellState({ columns: 80, rows: 24 });

  test('gives a screen that replaces another a new id, so that it gets no old state', () => {
    const { layers } = reduced(
      shellReducer,
      start,
      { type: 'open', element: 'a' },
      { type: 'start-over', element: 'b' },
    );
    expect(layers).toEqual([{ id: 1, element: 'b', isOverlay: false }]);
  });

  test('adds up warnings over the stops of one replay only', () => {
    const ended = (outcome, warning) => ({ type: 'carried-out', report: { outcome, warnings: [warning] } });
    const done = reduced(shellReducer, start, ended('stopped', 'one'), ended('done', 'two'));
    expect(done.warnings).toEqual(['one', 'two']);
    expect(shellReducer(done, ended('done', 'three')).warnings).toEqual(['three']);
  });
});
