/** A directory in place of a tracked file, or a file in place of a tracked directory. */
import { describe, expect, test } from 'vitest';
import { clash, fork, newRepo, stopped, text } from '../support/scenes.ts';

const withDirectory = () => clash(newRepo().commit('first', { 'dir/file': 'tracked\n', '.gitignore': '*.log\n' }));
const restoreCommandIn = (stderr) => /To bring them back: (.*)/.exec(stderr)[1];

describe.each([
  {
    replacement: 'untracked and ignored files in place of a file',
    replace: 'rm f; mkdir -p f/empty; echo mine | tee f/notes f/a.log',
    read: 'cat f/notes f/a.log',
  },
  { replacement: 'a file in place of a directory', replace: 'rm -r dir; echo mine > dir', read: 'cat dir' },
  { replacement: 'a link in place of a directory', replace: 'rm -r dir; ln -s mine dir', read: 'readlink dir' },
])('with $replacement', ({ replace, read }) => {
  test.each(['--abort', '--skip'])('%s saves them', (flag) => {
    const repo = stopped(withDirectory()).did(replace);
    const before = repo.sh(read);

    const { stderr } = repo.replant(flag);
    expect(repo.status()).toEqual([]);

    expect(repo.did(`git gc -q --prune=now; ${restoreCommandIn(stderr)}`).sh(read)).toBe(before);
  });

  test('undo brings them back after reset --hard', () => {
    const repo = withDirectory().did(replace);
    const before = { state: repo.state(), content: repo.sh(read) };

    repo.replant('reset', '--hard', 'main');
    expect(repo.status()).toEqual([]);

    repo.did('git gc -q --prune=now; git replant undo');
    expect({ state: repo.state(), content: repo.sh(read) }).toEqual(before);
  });
});

test('--abort saves a staged file beside the directory that has replaced it', () => {
  const repo = stopped().did('echo staged > f; git add f; rm f; mkdir f; echo mine > f/notes');
  const [, command] = /was saved too: (.*)/.exec(repo.replant('--abort').stderr);
  expect(repo.did(command).read('f')).toBe('staged\n');
});

test('a repository in place of a tracked file is named, and stays', () => {
  const nest = 'rm f; git init -q f/inner; echo mine > f/inner/notes';
  expect(stopped().did(nest).refusal('--abort')).toContain('repository is in the way: f/inner');
  expect(clash().did(nest).refusal('reset', '--hard', 'main')).toContain('repository is in the way: f/inner');
});

test.each([
  ['a file', { sub: 'plain\n' }],
  ['a directory', { sub: null, 'sub/f': 'plain\n' }],
])('a dirty submodule that %s would replace is named, and stays', (_, replacement) => {
  const library = newRepo().commit('library', { f: text() });
  const repo = fork({}, replacement, { mine: 'mine\n' });
  repo.did(`git submodule -q add ${library.path} sub; git commit -qm submodule; echo mine >> sub/f`);

  expect(repo.refusal('reset', '--hard', 'main')).toContain('repository is in the way: sub');
  expect(repo.read('sub/f')).toBe(`${text()}mine\n`);
});
