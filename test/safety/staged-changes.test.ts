/** Staged changes that were meant for an amend stay uncommitted unless the checked-out branch gets them. */
import { expect, test } from 'vitest';
import { newRepo } from '../support/scenes.ts';

function stoppedAmend(flags) {
  const repo = newRepo().commit('base', { f: 'base\n' }).on('topic', 'main');
  repo.commit('one', { f: 'one\n' }).commit('two', { f: 'two\n' }).did('git branch twin');
  repo.write({ f: 'staged\n', added: 'new\n' }).git('add', '.');
  repo.replant('amend', 'HEAD~1', ...flags, { code: 1 });
  return repo;
}

const STAGED = { head: 'topic', status: ['A  added', 'M  f'], f: 'staged\n' };
const seen = (repo) => ({ head: repo.head(), status: repo.status(), f: repo.read('f') });
const PLACES = [
  { place: 'a scratch worktree', flags: [] },
  { place: "the user's worktree", flags: ['--autostash'] },
];

test.each(PLACES)('when they are skipped in $place', ({ flags }) => {
  const repo = stoppedAmend(flags);
  expect(repo.json('--skip').warnings).toContainEqual(expect.stringContaining('they stay uncommitted'));
  expect(seen(repo)).toEqual(STAGED);
});

test.each(PLACES)('when the checked-out branch is held back in $place', ({ flags }) => {
  const repo = stoppedAmend(flags).did('git replant resolve f --take commit');
  repo.replant('--continue', { code: 1 });
  repo.did('git replant resolve f --take commit; git replant --continue --except=topic');
  expect(repo.show('twin:added')).toBe('new\n');
  expect(seen(repo)).toEqual(STAGED);
});
