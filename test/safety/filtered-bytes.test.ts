/** Bytes that a clean filter or a line-ending rule keeps out of git's objects. */
import { describe, expect, test } from 'vitest';
import { crashWhenMoving } from '../support/crash.ts';
import { fork, newRepo, text } from '../support/scenes.ts';

const OUTPUT = 'OUTPUT of a long run\n';

function stripping(driver = 'strip') {
  return newRepo()
    .write({ '.git/info/attributes': `*.nb filter=${driver}\n` })
    .config({ [`filter.${driver}.clean`]: 'sed /OUTPUT/d', [`filter.${driver}.smudge`]: 'cat' });
}

/** Upstream changes moved.nb and leaves still.nb. */
function notebooks(repo, { conflicts = false } = {}) {
  return fork(
    { 'moved.nb': text(), 'still.nb': text(), f: 'base\n' },
    { 'moved.nb': text({ 2: 'up' }), f: 'up\n' },
    { [conflicts ? 'f' : 'g']: 'mine\n' },
    repo,
  );
}

function savedBytes(repo, said) {
  const [, command] = /exact bytes were saved. To see them: (.*)/.exec(said);
  return repo.sh(`git gc -q --prune=now; ${command}`);
}

describe.each([
  ['a clean filter', stripping, text({ 20: 'mine' }) + OUTPUT],
  ['a clean filter, and no other edit', stripping, text() + OUTPUT],
  ['core.autocrlf', () => newRepo().config({ 'core.autocrlf': true }), text({ 20: 'mine' })],
])('an autostash under %s', (_, start, bytes) => {
  const edited = (how) => notebooks(start(), how).write({ 'moved.nb': bytes, 'still.nb': bytes });
  const waiting = () => {
    const repo = edited({ conflicts: true });
    expect(repo.replant('--onto', 'main', '--autostash', { code: 1 }).stderr).not.toContain('saved');
    return repo.did('git reflog expire --expire=now --all; git gc -q --prune=now');
  };
  const expectMerged = (repo, { stderr }) => {
    expect([repo.read('still.nb'), savedBytes(repo, stderr)]).toEqual([bytes, bytes]);
    expect([repo.read('moved.nb').split(/\r?\n/)[1], stderr.includes('still.nb')]).toEqual(['up', false]);
  };

  test('gives back the file that was left alone, and saves the one that was merged', () => {
    const repo = edited();
    expectMerged(repo, repo.replant('--onto', 'main', '--autostash'));
  });

  test('does so after --continue', () => {
    const repo = waiting().did('git replant resolve f --take commit');
    expectMerged(repo, repo.replant('--continue'));
  });

  test('does so after a crash', () => {
    const repo = crashWhenMoving(edited(), 'topic');
    repo.replant('--onto', 'main', '--autostash', { code: null });
    expectMerged(repo, repo.replant('status'));
  });

  test('gives back both after --abort', () => {
    const repo = waiting();
    const { stderr } = repo.replant('--abort');
    expect([repo.read('moved.nb'), repo.read('still.nb'), stderr]).toEqual([bytes, bytes, '']);
  });
});

test('a stash that conflicts is one that git can apply, and its exact bytes are saved', () => {
  const repo = notebooks(stripping()).write({ 'moved.nb': text({ 2: 'mine' }) + OUTPUT });
  const { stderr } = repo.replant('--onto', 'main', '--autostash');
  expect(savedBytes(repo, stderr)).toBe(text({ 2: 'mine' }) + OUTPUT);
  expect(repo.did('git replant undo; git stash pop --index').read('moved.nb')).toBe(text({ 2: 'mine' }));
});
