import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseHunks } from '../../src/conflict/model/markers.ts';
import { MergeDocument } from '../../src/conflict/model/merge-document.ts';
import { candidatesOf } from '../../src/conflict/suggest/candidates.ts';
import { BOM } from '../../src/text/lines.ts';
import { fork, text } from '../support/scenes.ts';

const NAMES = { base: 'base', onto: 'main', commit: 'the commit' };
/** In the tables, | separates lines. */
const lines = (joined) => (joined ? `${joined.replaceAll('|', '\n')}\n` : '');

/** Three whole files, as git merges them. */
function merged(stages) {
  const directory = mkdtempSync(join(tmpdir(), 'replant-test-'));
  const order = ['onto', 'base', 'commit'];
  for (const side of order) writeFileSync(join(directory, side), stages[side], 'latin1');
  const merge = (style) =>
    spawnSync('git', ['merge-file', '-p', style, ...order.flatMap((side) => ['-L', NAMES[side]]), ...order], {
      cwd: directory,
      encoding: 'latin1',
    }).stdout;
  const diff3 = parseHunks(merge('--diff3'), NAMES, stages);
  const document = MergeDocument.parse(merge('--no-diff3'), { labels: NAMES, stages, diff3 });
  rmSync(directory, { recursive: true });
  return document;
}

/** The candidates of the file's only hunk, each with the whole file that it gives. */
function candidatesFor({ path = 'f', base, onto, commit }) {
  const document = merged({ base, onto, commit });
  expect(document.hunks).toHaveLength(1);
  const [hunk] = document.hunks;
  return candidatesOf(document, hunk, { path, names: NAMES }).map((candidate) => ({
    ...candidate,
    file: document.withPicks([[hunk.id, { text: candidate.text }]]).text(),
  }));
}

const ofLines = ({ path, base, onto, commit }) =>
  candidatesFor({ path, base: lines(base), onto: lines(onto), commit: lines(commit) });

const SUGGESTED = [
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
  { reason: 'both deletions', base: 'top|int a;|int b;', onto: 'top|int a;', commit: 'top|int b;', result: 'top' },
  { reason: 'deleted lines beside', base: 'old()|n = 1', onto: 'n = 1', commit: 'old()|n = 2', result: 'n = 2' },
  {
    reason: 'main changed only whitespace',
    base: 'go(1,2);',
    onto: 'go(1, 2);',
    commit: 'stop();|wait();',
    result: 'stop();|wait();',
  },
  {
    reason: 'indented as in main',
    base: 'def f():|  open()|  retry(1)|  close()',
    onto: 'def f():|  with lock:|    open()|    retry(1)|    close()',
    commit: 'def f():|  open()|  if slow:|    retry(3)|  close()',
    result: 'def f():|  with lock:|    open()|    if slow:|      retry(3)|    close()',
  },
  { reason: 'whitespace aside', base: 'x', onto: 'y = 1', commit: 'y=1', result: 'y = 1' },
  { reason: 'only the commit changed', base: 'x', onto: 'x|one', commit: 'x|one|two', result: 'x|one|two' },
  { reason: 'the commit already contains', base: 'x', onto: 'one', commit: 'one|two', result: 'one|two' },
  { reason: 'imports', base: '', onto: 'import b|import d', commit: 'import c', result: 'import b|import c|import d' },
  {
    reason: 'imports',
    base: 'from m import a, d',
    onto: 'from m import a, c, d',
    commit: 'from m import a, b, d',
    result: 'from m import a, b, c, d',
  },
  {
    reason: 'keys',
    path: 'package.json',
    base: '{|  "a": 1|}',
    onto: '{|  "a": 1,|  "c": 3|}',
    commit: '{|  "a": 1,|  "b": 2|}',
    result: '{|  "a": 1,|  "b": 2,|  "c": 3|}',
  },
  {
    reason: 'additions of both',
    path: 'c.json',
    base: '{|  "a": 1|}',
    onto: '{|  "a": 1,|  "up": {|    "y": 2|  }|}',
    commit: '{|  "a": 1,|  "mine": {|    "z": 3|  }|}',
    result: '{|  "a": 1,|  "up": {|    "y": 2|  },|  "mine": {|    "z": 3|  }|}',
  },
  { reason: 'version', base: 'v = "1.9.0"', onto: 'v = "1.10.0"', commit: 'v = "1.9.3"', result: 'v = "1.10.0"' },
  {
    reason: 'version',
    base: 'version = (3, 1, 0)',
    onto: 'version = (4, 1, 0)',
    commit: 'version = (3, 1, 1)',
    result: 'version = (4, 1, 0)',
  },
];

test.each(SUGGESTED)('for $reason, the sides $onto and $commit give $result', ({ reason, result, ...sides }) => {
  expect(ofLines(sides)[0]).toMatchObject({
    file: lines(result),
    reason: expect.stringContaining(reason),
    isSuggested: true,
  });
});

test.each([
  { situation: 'the same word', base: 'n = 1', onto: 'n = 2', commit: 'n = 3' },
  { situation: 'two additions in one place', base: '', onto: 'first()', commit: 'second()' },
  { situation: 'an edit against a deletion', base: 'old()', onto: '', commit: 'new()' },
  { situation: 'an edit inside a deleted block', base: 'a()|n = 1|b()', onto: '', commit: 'a()|n = 2|b()' },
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
  { situation: 'two replacements of an import', base: 'import a', onto: 'import b', commit: 'import c' },
  { situation: 'two spellings of an import', base: '', onto: "import 'a';", commit: 'import "a"' },
  { situation: 'an item after one that lost its comma', base: 'A,|B,', onto: 'A,|B', commit: 'A,|B,|C,' },
  { situation: 'bytes that only look like spaces', base: 'x = \xc3\xa0', onto: 'x = \xc3', commit: 'x = e' },
  {
    situation: 'two values of a new key',
    path: 'c.json',
    base: '{|  "z": 0|}',
    onto: '{|  "a": 1,|  "z": 0|}',
    commit: '{|  "a": 2,|  "z": 0|}',
  },
])('nothing is suggested or strong for $situation, and both sides are offered', (sides) => {
  const candidates = ofLines(sides);
  expect(candidates.filter(({ isSuggested, confidence }) => isSuggested || confidence === 'strong')).toEqual([]);
  expect(candidates.map(({ pick }) => pick)).toEqual(expect.arrayContaining(['onto', 'commit']));
  expect(new Set(candidates.map((each) => each.text)).size).toBe(candidates.length);
});

test('two new functions each get the lines that git left outside the hunk', () => {
  const block = (name) => `|/**| * ${name}| */|int ${name}() {|  call_${name}();|  return 0;|}`;
  const [first] = ofLines({
    path: 'f.c',
    base: 'int n;',
    onto: `int n;|${block('up')}`,
    commit: `int n;|${block('mine')}`,
  });
  expect(first.file).toBe(lines(`int n;|${block('up')}|${block('mine')}`));
});

test('a merge that breaks the file ranks below the sides, and is not suggested', () => {
  const sides = { base: '{|  "a": 1,|  "b": 2|}', onto: '{|  "c": 1,|  "b": 2|}', commit: '{|  "a": 1,|  "c": 2|}' };
  const keyTwice = lines('{|  "c": 1,|  "c": 2|}');
  expect(ofLines({ ...sides, path: 'c.txt' })[0]).toMatchObject({ file: keyTwice, isSuggested: true });

  const candidates = ofLines({ ...sides, path: 'c.json' });
  expect(candidates.findIndex(({ file }) => file === keyTwice)).toBeGreaterThan(1);
  expect(candidates[0].isSuggested).toBeUndefined();
});

test('no candidate joins two kinds of quote around one string', () => {
  const candidates = ofLines({ base: "[|'A', 'B',|]", onto: '[|"A", "B",|]', commit: "[|'A', 'New', 'B',|]" });
  expect(candidates.filter(({ text }) => /"\w+'|'\w+"/.test(text))).toEqual([]);
});

describe('the bytes around the words', () => {
  const call = { base: 'f(a, mid, b)', onto: 'f(A, mid, b)', commit: 'f(a, mid, B)' };
  test.each([
    { form: 'CRLF', wrap: (line) => `top\r\n${line}\r\nend\r\n` },
    { form: 'no final newline', wrap: (line) => `top\n${line}` },
    { form: 'CRLF and no final newline', wrap: (line) => `top\r\n${line}` },
    { form: 'a byte order mark', wrap: (line) => `${BOM}${line}\n` },
    { form: 'Latin-1', wrap: (line) => `\xe9\xa0 ${line}\n` },
  ])('are kept with $form', ({ wrap }) => {
    const [first] = candidatesFor({ base: wrap(call.base), onto: wrap(call.onto), commit: wrap(call.commit) });
    expect(first).toMatchObject({ file: wrap('f(A, mid, B)'), confidence: 'strong' });
  });

  test("follow one side's change to CRLF", () => {
    const [first] = candidatesFor({ base: 'a\nb\n', onto: 'a\r\nb\r\n', commit: 'a\nc\n' });
    expect(first.file).toBe('a\r\nc\r\n');
  });
});

test.each(['merge', 'zdiff3'])('a suggestion is applied only when asked for, in the %s style', (style) => {
  const repo = fork({ f: text() }, { f: text({ 5: 'up' }) }, { f: text({ 6: 'mine' }) });
  const { conflicts } = repo.config({ 'merge.conflictStyle': style }).json('--onto', 'main', { code: 1 });
  expect(repo.read('f')).toContain('<<<<<<<');
  repo.did(`${conflicts[0].choices.find(({ id }) => id === 'suggested').command}; git replant --continue`);
  expect(repo.read('f')).toBe(text({ 5: 'up', 6: 'mine' }));
});
