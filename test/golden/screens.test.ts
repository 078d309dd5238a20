/** Each screen's frame at 80×24, without its colours. */
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { clash, inTerminal, sparse, stack, withOrigin } from '../support/scenes.ts';
import { golden, isUpdating, repoWithFixedClock } from './support.ts';

/** A frame fills in over time. A test waits for the expected one; an update has none to wait for. */
const SETTLING_MILLISECONDS = 2500;

const WALKS = {
  wizard: {
    start: stack,
    args: [],
    frames: [
      { name: 'home', shows: 'with no conflict' },
      { name: 'onto', key: 'enter', shows: '[Onto]' },
      { name: 'range', key: 'enter', shows: '[Range]' },
      { name: 'plan', key: 'enter', shows: '4 clean' },
      { name: 'done', key: 'enter', shows: '4 new commits' },
      { name: 'undo', key: 'u', shows: 'Would undo' },
    ],
  },
  conflict: {
    start: clash,
    args: ['--onto', 'main'],
    frames: [
      { name: 'plan-with-conflict', shows: '1 conflict' },
      { name: 'conflict', key: 'enter', shows: 'hunk 1/1' },
      { name: 'conflict-resolved', key: '1 1', shows: '1 of 1 resolved' },
    ],
  },
  editor: {
    start: stack,
    args: ['edit'],
    frames: [
      { name: 'plan-editor', shows: '? help' },
      { name: 'help', key: '?', shows: 'Keys' },
    ],
  },
  sync: {
    start: (repo) => {
      withOrigin(stack(repo));
      return repo;
    },
    args: ['sync'],
    frames: [{ name: 'sync', shows: 'would move' }],
  },
  reset: {
    start: (repo) => sparse(false, repo),
    args: ['reset', 'HEAD~1'],
    frames: [{ name: 'reset', shows: /--hard.*outside/ }],
  },
  doctor: {
    start: (repo) => sparse(false, repo).did('git reset -q HEAD~1'),
    args: ['doctor'],
    frames: [{ name: 'doctor', shows: 'out/f:1' }],
  },
};

test.each(Object.keys(WALKS))('the frames of %s', async (walk) => {
  const { start, args, frames } = WALKS[walk];
  const terminal = inTerminal(start(repoWithFixedClock()), args);
  const frame = () => `${terminal.text.replace(/ +$/gm, '')}\n`;
  for (const { name, key = '', shows } of frames) {
    await terminal.press(key, shows);
    if (isUpdating) await sleep(SETTLING_MILLISECONDS);
    const expected = golden(`screens/${name}.txt`, frame());
    // If it never comes, the comparison shows what differs.
    await terminal.see({ test: () => frame() === expected }).catch(() => undefined);
    expect(frame()).toBe(expected);
  }
});
