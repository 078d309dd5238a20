/** Each folder of test/fixtures is a repository as a release left it, with `git` for `.git`. None may ever change. */
import { cpSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/repo.ts';
import { newRepo } from '../support/scenes.ts';

function fixture(name) {
  const repo = newRepo().at('../fixture');
  cpSync(join(PROJECT, 'test', 'fixtures', name), repo.path, { recursive: true });
  renameSync(join(repo.path, 'git'), join(repo.path, '.git'));
  mkdirSync(join(repo.path, '.git', 'refs'), { recursive: true });
  return repo.did('git update-index -q --unmerged --refresh || :');
}

test('a stop of version 1 can be continued', () => {
  const repo = fixture('version-1-stop');
  expect(repo.json('status').stop).toMatchObject({ subject: 'change', position: 1, total: 2 });
  repo.did('git replant resolve f --take commit; git replant --continue');
  expect(repo.head()).toBe('topic');
  expect(repo.log('main..topic')).toEqual(['change', 'after']);
  expect(repo.read('f')).toBe('mine\n');
  expect(repo.status()).toEqual([' M readme']);
});

test('a log and a remembered resolution of version 1 are used', () => {
  const repo = fixture('version-1-done');
  expect(repo.json('review').sections.at(-1).text).toContain('+resolved');
  expect(repo.did('git replant undo').read('f')).toBe('mine\n');
  expect(repo.json('--onto', 'main', { code: 1 }).conflicts[0].state).toBe('remembered');
  expect(repo.read('f')).toBe('resolved\n');
});

test('a journal of version 1 is rolled back', () => {
  const repo = fixture('version-1-killed');
  expect(repo.json('status').warnings).toEqual([expect.stringContaining('was rolled back')]);
  expect(repo.head()).toBe('topic');
  expect(repo.read('f')).toBe('mine\n');
  expect(repo.status()).toEqual([]);
});

const prunedStop = () =>
  fixture('version-1-stop').did(
    'rm -f .git/AUTO_MERGE; git reflog expire --expire=now --all; git gc -q --prune=now 2>/dev/null',
  );

test('a stop of version 1 whose objects are gone says so, and --abort returns to the branch', () => {
  const repo = prunedStop().write({ f: 'by hand\n' });
  expect(repo.refusal('--continue')).toContain('git gc has removed');
  expect(repo.replant('--abort').stderr).toContain('your edits to f were saved');
  expect(repo.head()).toBe('topic');
  expect(repo.status()).toEqual([' M readme']);
});

test('a stop of version 1 whose conflicted files are gone can be staged again, and follows a rename', () => {
  const repo = prunedStop().did('git branch -m topic new');
  repo.replant('--restage', { code: 1 });
  repo.did('git replant resolve f --take commit; git replant --continue');
  expect(repo.head()).toBe('new');
  expect(repo.log('main..new')).toEqual(['change', 'after']);
});

test('the keep ref of version 1 is deleted by the first write, and git gc is quiet', () => {
  const repo = fixture('version-1-done').did('git replant undo');
  expect(repo.sh('git for-each-ref refs/replant; git gc -q --prune=now 2>&1')).toBe('');
  expect(repo.did('git replant redo').read('f')).toBe('resolved\n');
});

test('the doctor replaces the keep ref of version 1, and undo still works', () => {
  const repo = fixture('version-1-done');
  expect(repo.json('doctor', '--fix').findings).toMatchObject([{ id: 'old-keep-ref', fixed: true }]);
  expect(repo.sh('git for-each-ref refs/replant; git gc -q --prune=now 2>&1')).toBe('');
  expect(repo.did('git replant undo').read('f')).toBe('mine\n');
});

test.each([2, 3])(
  'a stop of version %i can be continued, without the commit that its parent has rewritten',
  (version) => {
    const repo = fixture(`version-${version}-stop`).did('git replant resolve f --take commit; git replant --continue');
    expect(repo.log('main..topic')).toEqual(['lower', 'change', 'after']);
    expect(repo.read('g')).toBe('new\n');
    expect(repo.status()).toEqual([' M readme']);
  },
);

test('a log of version 2 still knows which branch it found merged, and can be undone', () => {
  const repo = fixture('version-2-done').did('git replant sync --no-fetch --prune');
  expect(Object.keys(repo.branches())).toEqual(['main', 'topic']);
  expect(repo.did('git replant undo; git replant undo').log('main..topic')).toEqual(['one', 'two', 'after']);
});

test('a journal of version 2 is rolled back', () => {
  const repo = fixture('version-2-killed');
  expect(repo.json('status').warnings).toEqual([expect.stringContaining('was rolled back')]);
  expect(repo.head()).toBe('topic');
  expect(repo.read('f')).toBe('mine\n');
  expect(repo.status()).toEqual([]);
});

test('a resolution of version 1 from a forecast is offered at the stop', () => {
  const repo = fixture('version-1-ahead');
  expect(repo.json('--onto', 'main', { code: 1 }).conflicts[0].state).toBe('remembered');
  expect(repo.read('f')).toBe('resolved\n');
});
