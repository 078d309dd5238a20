import { expect, test } from 'vitest';
import { stack, stopped } from '../support/scenes.ts';

test('undo survives a deleted branch and git gc, touches no other ref, and hides from git log --all', () => {
  const repo = stack().clone('bare', '--bare');
  const old = repo.branches();
  repo.did('git replant --onto main ^main a b c; git branch other main; git branch -qD c; git gc -q --prune=now');
  expect(repo.log('--all').sort()).toEqual(['a1', 'b1', 'b2', 'base', 'up']);
  expect(repo.refusal('undo')).toContain('c has been deleted');
  repo.replant('undo', '--force');
  expect(repo.branches()).toEqual({ ...old, other: old.main });
});

test('undo names the newer commits that it would lose, and a forced one can be undone', () => {
  const repo = stack().did('git replant --onto main').commit('newer');
  const state = repo.state();
  expect(repo.refusal('undo')).toMatch(/b would lose 1 newer commit \(\w+ "newer"\)/);
  repo.did('git replant undo --force; git replant undo');
  expect(repo.state()).toBe(state);
  const [secondUndo, forcedUndo, replay, ...older] = repo.json('history').operations;
  expect(secondUndo.undone).toBe(false);
  expect(forcedUndo.undone).toBe(true);
  expect(replay.undone).toBe(false);
  expect(older).toEqual([]);
});

test('an undo whose commits are gone says so', () => {
  const repo = stack().did(
    'git replant --onto main; rm .git/ORIG_HEAD; git reflog expire --expire=now --all; git gc -q --prune=now',
  );
  expect(repo.refusal('undo')).toContain('git gc has removed');
});

test('old entries leave the log', () => {
  const repo = stack().did(
    'git replant --onto main; touch -t 202001010000 .git/replant/log/*; git replant reset --keep HEAD~1',
  );
  expect(repo.json('history').operations.map(({ id }) => id)).toEqual(['2']);
});

test.each(['--abort', '--skip'])('edits that %s discards can be brought back', (flag) => {
  const repo = stopped().write({ f: 'half an hour of work\n' });
  const [, command] = /To bring them back: (.*)/.exec(repo.replant(flag).stderr);
  expect(repo.did(`git gc -q --prune=now; ${command}`).read('f')).toBe('half an hour of work\n');
});
