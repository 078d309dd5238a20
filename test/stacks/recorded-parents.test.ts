/** A parent that the user has stated, and what becomes of it under plain git. */
import { expect, test } from 'vitest';
import { tower, withOrigin } from '../support/scenes.ts';
import { create, fold, move, parentsIn, restack } from '../support/shaping.ts';

/** As `tower`, with an empty branch mid between a and b. It is checked out. */
async function withInserted() {
  const repo = tower().on('a');
  await create(repo, { name: 'mid', insert: true });
  return repo;
}

test('a record outranks inference, and survives a rename of both branches', async () => {
  const repo = tower().did('git branch twin a');
  await move(repo, { branch: 'b', parent: 'twin' });
  repo.did('git branch -m twin lower; git branch -m b upper; git branch twin main');
  expect(await parentsIn(repo)).toMatchObject({ upper: 'lower' });
  expect(repo.replant('status', '--verbose').stdout).toContain('Its parent is lower: you stated that');
});

test.each([
  { change: 'git rebase -q --onto main a b', commits: ['b1', 'b2'] },
  {
    change: 'git switch -q a; git branch -qD mid; git switch -qc mid main; git commit -q --allow-empty -m m',
    commits: ['a1', 'a2', 'b1', 'b2'],
  },
  {
    change: 'git switch -qc x a; git commit -q --allow-empty -m x1; git rebase -q x b',
    commits: ['a1', 'a2', 'x1', 'b1', 'b2'],
  },
])('after "$change", the stale record pulls nothing back', async ({ change, commits }) => {
  const repo = (await withInserted()).commit('m1').did(change);
  await restack(repo);
  expect(repo.log('main..b')).toEqual(commits);
});

test('the upper part of a cut branch follows an amend of the lower part', async () => {
  const repo = tower();
  await create(repo, { name: 'lower', at: 'a~1' });
  repo.on('lower').commit('a1 amended', { 'a1.txt': 'amended\n' }, '--amend');
  expect(await restack(repo)).toMatchObject({ outcome: 'done', warnings: [] });
  expect(repo.log('main..c')).toEqual(['a1 amended', 'a2', 'b1', 'b2', 'c1']);
});

test('the lower part of a cut branch stays when the upper part is moved away', async () => {
  const repo = tower();
  await create(repo, { name: 'lower', at: 'a' });
  await move(repo, { branch: 'a', parent: 'main' });
  expect(await restack(repo)).toMatchObject({ outcome: 'idle' });
  expect(repo.log('main..lower')).toEqual(['a1', 'a2']);
});

test.each([
  { how: 'merged', merge: 'git merge -q --no-ff a -m merge' },
  { how: 'squashed', merge: 'git merge -q --squash a; git commit -qm squash' },
])('sync takes a branch to the trunk once its recorded parent is $how', async ({ merge }) => {
  const repo = await withInserted();
  repo.on('main').did(merge).commit('later');
  withOrigin(repo);
  repo.replant('sync', '--prune');
  expect({ own: repo.log('main..c'), lacking: repo.log('c..main') }).toEqual({ own: ['b1', 'b2', 'c1'], lacking: [] });
  expect(await restack(repo)).toMatchObject({ outcome: 'idle' });
});

test('a new branch with no commit is not pruned with its merged parent', async () => {
  const repo = tower();
  await create(repo, { name: 'next' });
  repo.on('main').did('git merge -q --no-ff c -m merge; git branch -q -d a b c').replant('sync', '--prune');
  expect(Object.keys(repo.branches())).toEqual(['main', 'next']);
});

test('a branch that is put between a child and its recorded parent becomes the parent', async () => {
  const repo = tower();
  await create(repo, { name: 'd' });
  repo.commit('d1').commit('d2').did('git branch mid d~');
  expect(await parentsIn(repo)).toMatchObject({ mid: 'c', d: 'mid' });
  await fold(repo, { branch: 'mid' });
  expect({ c: repo.log('b..c'), d: repo.log('c..d') }).toEqual({ c: ['c1', 'd1'], d: ['d2'] });
});
