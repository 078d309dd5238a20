import { expect, onTestFinished, test } from 'vitest';
import * as library from '../../dist/index.js';
import { clash, stack } from '../support/scenes.ts';

const ONTO_MAIN = { mode: 'onto', target: 'main' };

async function open({ path, env }) {
  const opened = await library.openRepository(path, { env });
  onTestFinished(() => opened.close());
  return opened;
}

test('the library exports only its public names', () => {
  expect(Object.keys(library).sort()).toEqual(['ReplantError', 'openRepository']);
});

test('nothing changes before publish, which gives the ids that replay announced', async () => {
  const repo = stack();
  const before = repo.state();
  const opened = await open(repo);
  const progress = [];
  const replay = await opened.replay(await opened.plan(ONTO_MAIN), { onProgress: (each) => progress.push(each) });
  expect(repo.state()).toBe(before);
  expect(progress.at(-1)).toEqual({ phase: 'replaying', done: 4, total: 4 });
  await opened.publish(replay);
  expect(replay.refs.map((change) => change.new)).toEqual(replay.refs.map(({ ref }) => repo.rev(ref)));
  expect(repo.contains('c', 'main')).toBe(true);
  expect(repo.did('git replant undo').state()).toBe(before);
});

test('a branch that moved after the replay is not overwritten', async () => {
  const repo = stack();
  const opened = await open(repo);
  const replay = await opened.replay(await opened.plan(ONTO_MAIN));
  const before = repo.commit('late').state();
  await expect(opened.publish(replay)).rejects.toThrow('b has moved');
  expect(repo.state()).toBe(before);
});

test('replay returns conflicts, publish refuses them, and an abort signal cancels a replay', async () => {
  const opened = await open(clash());
  const plan = await opened.plan(ONTO_MAIN);
  await expect(opened.replay(plan, { signal: AbortSignal.abort() })).rejects.toMatchObject({ exitCode: 130 });
  const replay = await opened.replay(plan);
  expect(replay).toMatchObject({ clean: false, conflicts: [{ kind: 'content', paths: ['f'] }] });
  await expect(opened.publish(replay)).rejects.toBeInstanceOf(library.ReplantError);
});
