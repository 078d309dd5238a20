import { expect, test } from 'vitest';
import { problemsOf } from '../../src/conflict/edit/result-checks.ts';

const check = ({ path, side, result }) => problemsOf(path, result, { onto: side, commit: side });

test.each([
  { path: 'a.json', side: '{"a": 1}', result: '{"a": 1 "b": 2}', problem: 'it no longer parses as JSON' },
  { path: 'a.json', side: '\xef\xbb\xbf{}', result: '\xef\xbb\xbf{,}', problem: 'it no longer parses as JSON' },
  { path: 'a.json', side: '{"a": 1}', result: '{"a": 1, "a": 2}', problem: 'one of its objects now has a key twice' },
  { path: 'a.c', side: 'f() { /* } */ }', result: 'f() { /* } */', problem: 'its brackets no longer balance' },
  { path: 'a.py', side: 'f(n // 2)  # :)', result: 'f(n // 2]  # :)', problem: 'its brackets no longer balance' },
])('$result in $path draws the warning that $problem', ({ problem, ...file }) => {
  expect(check(file)).toEqual([problem]);
});

test.each([
  { situation: 'JSON with comments', path: 'tsconfig.json', side: '// a\n{}', result: '// b\n{}' },
  { situation: 'one key in two objects', path: 'a.json', side: '{}', result: '{"a": {"a": "{"}, "b": {"a": 1}}' },
  { situation: 'brackets in strings', path: 'a.js', side: 'f()', result: `f("(", '\\'[')` },
  { situation: 'prose', path: 'notes.md', side: 'Steps', result: '1) Steps' },
  { situation: 'sides that do not balance either', path: 'run.sh', side: 'a) x;;', result: 'a) x;; b) y;;' },
])('there is no warning for $situation', (file) => {
  expect(check(file)).toEqual([]);
});
