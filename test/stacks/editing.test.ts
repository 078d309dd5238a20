import { expect, test } from 'vitest';
import { stack } from '../support/scenes.ts';

test('--autosquash reaches into a lower branch', () => {
  const repo = stack()
    .commit('fixup! a1', { 'a1.txt': 'fixed\n' })
    .commit('amend! b1\n\nb1, reworded', {})
    .commit('squash! b2\n\nmore', { more: 'more\n' });
  const { stdout } = repo.replant('edit', '--yes', '--autosquash');
  expect(stdout).toContain('4 new commits');
  expect([repo.log('main..b'), repo.show('c:a1.txt')]).toEqual([['a1', 'b1, reworded', 'b2'], 'fixed\n']);
  expect(repo.git('log', '-1', '--format=%B')).toBe('b2\n\nmore\n');
});

test('amend folds only what is staged, and undo stages it again', () => {
  const repo = stack().did('echo fixed > a1.txt; git add a1.txt; echo unstaged > b1.txt');
  const before = repo.state();
  repo.replant('amend', 'a');
  expect([repo.show('c:a1.txt'), repo.status()]).toEqual(['fixed\n', [' M b1.txt']]);
  expect(repo.did('git replant undo').state()).toBe(before);
});

test('--exec runs on each new commit, and stops at the first failure', () => {
  const repo = stack();
  const { stop } = repo.json(
    '--onto',
    'main',
    'main..b',
    '--exec',
    'git log -1 --format=%s >> ../ran; test ! -e b1.txt -o -e fix',
    { code: 1 },
  );
  expect([stop.reason, stop.subject, repo.contains('b', 'main')]).toEqual(['exec', 'b1', false]);
  repo.did('touch fix; git add fix; git replant --continue');
  expect([repo.read('../ran'), repo.files('b~1').includes('fix')]).toEqual(['a1\nb1\nb2\n', true]);
});
