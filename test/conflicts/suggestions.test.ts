import { expect, test } from 'vitest';
import { suggest } from '../../src/conflict/suggest/suggestions.ts';
import { fork, text } from '../support/scenes.ts';

const NAMES = { base: 'base', onto: 'main', commit: 'the commit' };
/** In the tables, | separates lines. */
const lines = (joined) => (joined ? `${joined.replaceAll('|', '\n')}\n` : '');
const suggested = ({ base, onto, commit }) =>
  suggest({ base: lines(base), onto: lines(onto), commit: lines(commit) }, NAMES);

test.each([
  {
    reason: 'neighbouring lines',
    base: 'a = 1|b = 1',
    onto: 'a = 2|b = 1',
    commit: 'a = 1|b = 3',
    result: 'a = 2|b = 3',
  },
  { reason: 'neighbouring lines', base: 'a = 1', onto: 'a = 2', commit: 'a = 1|b = 3', result: 'a = 2|b = 3' },
  {
    reason: 'different words',
    base: 'draw(left, top)',
    onto: 'draw(x, top)',
    commit: 'draw(left, y)',
    result: 'draw(x, y)',
  },
  {
    reason: 'main changed only whitespace',
    base: 'go(1);',
    onto: '  go(1);',
    commit: 'stop(2, 3);|wait();',
    result: 'stop(2, 3);|wait();',
  },
  { reason: 'whitespace aside', base: 'x', onto: 'y = 1', commit: 'y=1', result: 'y = 1' },
  { reason: 'the commit already contains', base: '', onto: 'one', commit: 'one|two', result: 'one|two' },
  { reason: 'imports', base: '', onto: 'import b|import d', commit: 'import c', result: 'import b|import c|import d' },
  { reason: 'version', base: 'v = "1.9.0"', onto: 'v = "1.10.0"', commit: 'v = "1.9.3"', result: 'v = "1.10.0"' },
  {
    reason: 'version',
    base: 'version = (3, 1, 0)',
    onto: 'version = (4, 1, 0)',
    commit: 'version = (3, 1, 1)',
    result: 'version = (4, 1, 0)',
  },
])('for $reason, the sides $onto and $commit give $result', ({ reason, base, onto, commit, result }) => {
  expect(suggested({ base, onto, commit })).toEqual({ text: lines(result), reason: expect.stringContaining(reason) });
});

test.each([
  { situation: 'the same word', base: 'n = 1', onto: 'n = 2', commit: 'n = 3' },
  { situation: 'two additions in one place', base: '', onto: 'first()', commit: 'second()' },
  { situation: 'an edit against a deletion', base: 'old()', onto: '', commit: 'new()' },
  { situation: 'an addition to a deleted block', base: 'old()', onto: '', commit: 'old()|more()' },
  { situation: 'a new use of a renamed name', base: 'let host', onto: 'let value', commit: 'let host|trim(host)' },
  { situation: 'a version that one side lowered', base: 'v = 2.0', onto: 'v = 1.9', commit: 'v = 2.1' },
  {
    situation: 'a new version against the date of the old',
    base: 'Release 7.0 (open)',
    onto: 'Release 7.1 (open)',
    commit: 'Release 7.0 (May)',
  },
  { situation: 'two rewrites of an import', base: 'import a', onto: 'import a as b', commit: 'import a as c' },
  { situation: 'two spellings of an import', base: '', onto: "import 'a';", commit: 'import "a"' },
])('nothing is suggested for $situation', ({ base, onto, commit }) => {
  expect(suggested({ base, onto, commit })).toBeUndefined();
});

test.each(['merge', 'zdiff3'])('a suggestion is applied only when asked for, in the %s style', (style) => {
  const repo = fork({ f: text() }, { f: text({ 5: 'up' }) }, { f: text({ 6: 'mine' }) });
  const { conflicts } = repo.config({ 'merge.conflictStyle': style }).json('--onto', 'main', { code: 1 });
  expect(repo.read('f')).toContain('<<<<<<<');
  repo.did(`${conflicts[0].choices.find(({ id }) => id === 'suggested').command}; git replant --continue`);
  expect(repo.read('f')).toBe(text({ 5: 'up', 6: 'mine' }));
});
