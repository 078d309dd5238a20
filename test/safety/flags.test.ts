/** Edits that skip-worktree and assume-unchanged hide from git status. */
import { describe, expect, test } from 'vitest';
import { clash, fork, sparse, stack, stopped, text } from '../support/scenes.ts';

const shortened = (content) => content.split('\n').slice(0, 20).join('\n') + '\n';

describe.each([
  { option: '--skip-worktree', lsFilesTag: 'S' },
  { option: '--assume-unchanged', lsFilesTag: 'h' },
])('with $option', ({ option, lsFilesTag }) => {
  const flag = (repo, path) => repo.did(`git update-index ${option} ${path}`);
  const hideEdit = (repo, path) => flag(repo, path).write({ [path]: shortened(repo.read(path)) });
  const look = (repo, path) => ({ entry: repo.git('ls-files', '-v', path), content: repo.read(path) });

  test.each([
    { operation: 'a replay', build: stack, args: ['--onto', 'main'] },
    { operation: 'a replay that would stop', build: clash, args: ['--onto', 'main'] },
    { operation: 'reset --keep', build: stack, args: ['reset', '--keep', 'main'] },
    { operation: 'undo', build: () => stack().did('git replant --onto main'), args: ['undo'] },
  ])('$operation names a hidden edit in its way, and leaves it', ({ build, args }) => {
    const repo = hideEdit(build(), 'f');
    const before = look(repo, 'f');
    expect(repo.refusal(...args)).toMatch(/hides from git status are in the way: f\n/);
    expect(look(repo, 'f')).toEqual(before);
  });

  test('a flagged file with no edit follows and keeps its flag, even with a stale timestamp', () => {
    const repo = flag(stack(), 'f').did('touch -t 202001010000 f');
    repo.replant('--onto', 'main');
    expect(look(repo, 'f')).toEqual({ entry: `${lsFilesTag} f`, content: text({ 2: 'upstream' }) });
  });

  test('undo brings back the hidden edit that reset --hard discarded', () => {
    const repo = hideEdit(stack(), 'f');
    const before = look(repo, 'f');
    expect(repo.json('reset', '--hard', 'main').reset.discarded).toEqual(['f']);
    expect(look(repo, 'f')).toEqual({ entry: `${lsFilesTag} f`, content: text({ 2: 'upstream' }) });
    expect(look(repo.did('git replant undo'), 'f')).toEqual(before);
  });

  test('a mixed reset keeps the flag', () => {
    const repo = flag(stack(), 'f').did('git replant reset main');
    expect(look(repo, 'f')).toEqual({ entry: `${lsFilesTag} f`, content: text() });
  });

  test('--abort saves an edit that was hidden at the stop', () => {
    const repo = fork({ f: 'base\n', g: text() }, { f: 'up\n', g: text({ 2: 'up' }) }, { f: 'mine\n' });
    hideEdit(stopped(repo), 'g');
    const [, command] = /To bring them back: (.*)/.exec(repo.replant('--abort').stderr);
    expect(repo.read('g')).toBe(text());
    expect(repo.did(command).read('g')).toBe(shortened(text({ 2: 'up' })));
  });

  test('resolve saves a hidden edit of a file that it decides anew', () => {
    const repo = hideEdit(stopped().did('git replant resolve f --take onto'), 'f');
    const edited = repo.read('f');
    const [, command] = /To bring them back: (.*)/.exec(repo.replant('resolve', 'f', '--take', 'commit').stderr);
    expect(repo.did(command).read('f')).toBe(edited);
  });
});

test('doctor --fix leaves an edit outside the cone that assume-unchanged hides', () => {
  const repo = sparse(false).did(
    'mkdir out; git show HEAD:out/f > out/f; git update-index --assume-unchanged out/f; echo mine >> out/f',
  );
  expect(repo.json('doctor', '--fix').findings.map(({ id }) => id)).toEqual(['modified-outside']);
  expect(repo.read('out/f')).toContain('mine');
});

test.each(['git update-index --index-version 4', 'git update-index --split-index'])(
  'a hidden edit is found after %s',
  (command) => {
    const repo = stack().did(`git update-index --assume-unchanged f; ${command}; echo mine >> f`);
    expect(repo.refusal('--onto', 'main')).toContain('hides from git status');
  },
);
