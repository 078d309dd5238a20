import { describe, expect, test } from 'vitest';
import { fork, stopped, text } from '../support/scenes.ts';

const CRLF = { ending: '\r\n' };
const SETTINGS = {
  'core.autocrlf=true': 'git config core.autocrlf true',
  'core.autocrlf=input': 'git config core.autocrlf input',
  'text=auto': 'echo "* text=auto" > dir/.gitattributes',
  text: 'mkdir -p .git/info; echo "dir/f text" > .git/info/attributes',
};

/** dir/f conflicts on line 15, and was committed with these line endings. */
const conflicted = (endings) =>
  fork(
    { 'dir/f': text({}, endings) },
    { 'dir/f': text({ 15: 'up' }, endings) },
    { 'dir/f': text({ 15: 'mine' }, endings) },
  );

function whatGitAddStages(repo, content) {
  return repo.copy('twin').write({ 'dir/f': content }).did('git add dir/f').rev(':dir/f');
}

describe.each(Object.keys(SETTINGS))('with %s', (setting) => {
  test.each([
    ['CRLF', CRLF],
    ['LF', {}],
  ])('resolving a file that was committed with %s stages what git add does', (_, endings) => {
    const repo = stopped(conflicted(endings)).did(SETTINGS[setting]);
    const edited = repo.read('dir/f').replace(/\r?\n/g, '\r\n').replace('line 3 of this text', 'by hand');
    const expected = whatGitAddStages(repo, text({ 3: 'by hand', 15: 'mine' }, CRLF));

    repo.write({ 'dir/f': edited }).replant('resolve', 'dir/f', '--take', 'commit');

    expect(repo.rev(':dir/f')).toBe(expected);
  });
});

test('a remembered resolution keeps the CRLF that was committed', () => {
  const resolved = text({ 15: 'by hand' }, CRLF);
  const repo = stopped(conflicted(CRLF).did(SETTINGS['core.autocrlf=true']));
  repo.write({ 'dir/f': resolved }).did('git add dir/f; git replant --continue; git replant undo');

  stopped(repo).did('git replant resolve dir/f --take remembered; git replant --continue');

  expect(repo.show('topic:dir/f')).toBe(resolved);
});
