import { expect, test } from 'vitest';
import { fork, newRepo, stopped, text } from '../support/scenes.ts';

const SHAPES = {
  plain: (edits) => text(edits),
  crlf: (edits) => text(edits, { ending: '\r\n' }),
  bom: (edits) => `\ufeff${text(edits)}`,
  latin1: (edits) => text(edits, { name: 'caf\udce9' }),
  'no-final-newline': (edits) => text(edits).trimEnd(),
  'like-markers': (edits) => text({ ...edits, 8: '<<<<<<< HEAD', 9: '=======', 10: '>>>>>>> other' }),
  'long-markers': (edits) => text(edits),
};
const files = (edits) => Object.fromEntries(Object.entries(SHAPES).map(([name, shape]) => [name, shape(edits)]));

test.each([
  { style: 'merge', side: 'commit', takenLine: 'mine' },
  { style: 'diff3', side: 'onto', takenLine: 'up' },
  { style: 'zdiff3', side: 'commit', takenLine: 'mine' },
])('in the $style style, taking $side keeps the clean hunks and every byte', ({ style, side, takenLine }) => {
  const base = { ...files({}), '.gitattributes': 'long-markers conflict-marker-size=12\n' };
  const repo = fork(
    base,
    files({ 1: 'up', 15: 'up only', 30: 'up' }),
    files({ 1: 'mine', 22: 'mine only', 30: 'mine' }),
  );
  stopped(repo.config({ 'merge.conflictStyle': style }));
  expect(repo.read('long-markers')).toMatch(/^<{12} main /);
  expect(repo.read('plain').includes('|||||||')).toBe(style !== 'merge');
  repo.did(`git replant resolve . --take ${side}; git replant --continue`);
  const wanted = files({ 1: takenLine, 15: 'up only', 22: 'mine only', 30: takenLine });
  expect(Object.fromEntries(Object.keys(SHAPES).map((name) => [name, repo.show(`topic:${name}`)]))).toEqual(wanted);
});

test('with autocrlf, a half-edited file keeps CRLF on disk and LF in the commit', () => {
  const repo = stopped(
    fork(
      { f: text() },
      { f: text({ 15: 'up' }) },
      { f: text({ 15: 'mine' }) },
      newRepo().config({ 'core.autocrlf': true }),
    ),
  );
  repo
    .write({ f: repo.read('f').replace('line 3 of this text', 'by hand') })
    .did('git replant resolve f --take both; git replant --continue');
  const edits = { 3: 'by hand', 15: 'up\nmine' };
  expect(repo.show('topic:f')).toBe(text(edits));
  expect(repo.read('f')).toBe(text(edits).replaceAll('\n', '\r\n'));
});

test('--continue refuses unmerged paths and leftover markers, and --whole-file takes a whole side', () => {
  const repo = stopped();
  expect(repo.replant('--continue', { code: 1 }).stderr).toContain('still unmerged: f');
  expect(repo.did('git add f').replant('--continue', { code: 1 }).stderr).toContain('markers are still in f');
  repo.replant('resolve', 'f', '--take', 'commit', '--whole-file');
  expect(repo.rev(':f')).toBe(repo.rev('topic:f'));
});

test.each([
  ['CR line ends', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('markers are found in a file that was saved with %s', (_, save) => {
  const repo = stopped();
  repo.write({ f: save(repo.read('f')) }).did('git add f');
  expect(repo.replant('--continue', { code: 1 }).stderr).toContain('markers are still in f');
});

test('a lock file comes with the command that regenerates it', () => {
  const repo = fork({ 'yarn.lock': 'a\n' }, { 'yarn.lock': 'b\n' }, { 'yarn.lock': 'c\n' });
  expect(repo.replant('--onto', 'main', '--dry-run', { code: 1 }).stdout).toContain('yarn install');
});

test("mergiraf's result is offered where a program of that name is on the PATH", () => {
  const repo = stopped();
  repo.script('../bin/mergiraf', 'echo "$1 $2"');
  repo.replant('resolve', 'f', '--take', 'mergiraf');
  expect(repo.show(':f')).toBe('merge --path-name=f\n');
});

test('an interruption ends a mergiraf that would never finish, and changes nothing', () => {
  const repo = stopped();
  repo.script('../bin/mergiraf', 'kill -INT $PPID; exec tail -f /dev/null');
  const before = repo.state();
  repo.replant('resolve', 'f', '--take', 'mergiraf', { code: 130 });
  expect(repo.state()).toBe(before);
});
