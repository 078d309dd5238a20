import { expect, test } from 'vitest';
import { suggest } from '../../src/conflict/suggest/suggestions.ts';
import { fork, text } from '../support/scenes.ts';

const NAMES = { base: 'base', onto: 'main', commit: 'the commit' };
const lines = (joined) => (joined ? `${joined.replaceAll('|', '\n')}\n` : '');
const suggested = (...sides) => {
  const [base, onto, commit] = sides.map(lines);
  return suggest({ base, onto, commit }, NAMES);
};

test.each([
  ['neighbouring lines', 'a = 1|b = 1', 'a = 2|b = 1', 'a = 1|b = 3', 'a = 2|b = 3'],
  ['neighbouring lines', 'a = 1', 'a = 2', 'a = 1|b = 3', 'a = 2|b = 3'],
  ['different words', 'draw(left, top)', 'draw(x, top)', 'draw(left, y)', 'draw(x, y)'],
  ['main changed only whitespace', 'go(1);', '  go(1);', 'stop(2, 3);|wait();', 'stop(2, 3);|wait();'],
  ['whitespace aside', 'x', 'y = 1', 'y=1', 'y = 1'],
  ['the commit already contains', '', 'one', 'one|two', 'one|two'],
  ['imports', '', 'import b|import d', 'import c', 'import b|import c|import d'],
  ['version', 'v = "1.9.0"', 'v = "1.10.0"', 'v = "1.9.3"', 'v = "1.10.0"'],
  ['version', 'version = (3, 1, 0)', 'version = (4, 1, 0)', 'version = (3, 1, 1)', 'version = (4, 1, 0)'],
])('%s: %j, %j and %j give %j', (reason, base, onto, commit, result) => {
  expect(suggested(base, onto, commit)).toEqual({ text: lines(result), reason: expect.stringContaining(reason) });
});

test.each([
  ['the same word', 'n = 1', 'n = 2', 'n = 3'],
  ['two additions in one place', '', 'first()', 'second()'],
  ['an edit against a deletion', 'old()', '', 'new()'],
  ['an addition to a deleted block', 'old()', '', 'old()|more()'],
  ['a new use of a renamed name', 'let host', 'let value', 'let host|trim(host)'],
  ['a version that one side lowered', 'v = 2.0', 'v = 1.9', 'v = 2.1'],
  ['a new version against the date of the old', 'Release 7.0 (open)', 'Release 7.1 (open)', 'Release 7.0 (May)'],
  ['two rewrites of an import', 'import a', 'import a as b', 'import a as c'],
  ['two spellings of an import', '', "import 'a';", 'import "a"'],
])('nothing is suggested for %s', (_, ...sides) => {
  expect(suggested(...sides)).toBeUndefined();
});

test.each(['merge', 'zdiff3'])('a suggestion is applied only when asked for, in the %s style', (style) => {
  const repo = fork({ f: text() }, { f: text({ 5: 'up' }) }, { f: text({ 6: 'mine' }) });
  const { conflicts } = repo.config({ 'merge.conflictStyle': style }).json('--onto', 'main', { code: 1 });
  expect(repo.read('f')).toContain('<<<<<<<');
  repo.did(`${conflicts[0].choices.find(({ id }) => id === 'suggested').command}; git replant --continue`);
  expect(repo.read('f')).toBe(text({ 5: 'up', 6: 'mine' }));
});
