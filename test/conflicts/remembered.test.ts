import { expect, test } from 'vitest';
import { clash, stopped, text } from '../support/scenes.ts';

const RESOLVED = text({ 2: 'up only', 15: 'agreed', 28: 'mine only' });
const resolvedOnce = (settings) => stopped(clash().config(settings)).write({ f: RESOLVED }).did('git replant --abort');

test.each([
  ["git-replant's store", {}],
  ["git's cache", { 'rerere.enabled': true }],
])('a resolution comes back from %s, still stops, and can be forgotten', (_, settings) => {
  const repo = resolvedOnce(settings);
  expect(repo.json('--onto', 'main', { code: 1 }).conflicts[0].state).toBe('remembered');
  expect(repo.read('f')).toBe(RESOLVED);
  expect(repo.status()).toEqual(['UU f']);
  expect(repo.has('.git/rr-cache')).toBe('rerere.enabled' in settings);
  repo.replant('resolve', 'f', '--forget');
  expect(repo.read('f')).toContain('<<<<<<<');
});

test('rerere.autoUpdate goes on with no stop, and review shows the resolution', () => {
  const repo = resolvedOnce({ 'rerere.autoUpdate': true }).did('git replant --onto main');
  expect(repo.show('topic:f')).toBe(RESOLVED);
  expect(repo.replant('review').stdout).toMatch(/old commits against new[^]*"change" was resolved[^]*\n\+agreed/);
});

test('rerere.enabled=false remembers nothing', () => {
  expect(stopped(resolvedOnce({ 'rerere.enabled': false })).read('f')).toContain('<<<<<<<');
});
