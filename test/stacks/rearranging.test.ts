/** move, and branch create, rename, fold and delete. */
import { expect, test } from 'vitest';
import { continueReplay } from '../../src/app/commands/continue.ts';
import { inSession, newRepo, stack, text, tower, withOrigin } from '../support/scenes.ts';
import {
  create,
  fold,
  move,
  parentsIn,
  redo,
  remove,
  rename,
  restack,
  stateAndSettings,
  undo,
} from '../support/shaping.ts';

const amendA = "git switch -q a; git commit -q --amend -m 'a2 amended'; git switch -q c";

test.each([
  {
    name: 'a move to the trunk takes the children along',
    act: (repo) => move(repo, { branch: 'b', parent: 'main' }),
    logs: { c: ['b1', 'b2', 'c1'], a: ['a1', 'a2'] },
    parents: { c: 'b' },
  },
  {
    name: 'a branch that needs a restack leaves the old commits of its parent behind',
    setUp: amendA,
    act: (repo) => move(repo, { branch: 'b', parent: 'main' }),
    logs: { c: ['b1', 'b2', 'c1'] },
    parents: { c: 'b' },
  },
  {
    name: 'a child that needs a restack gets it during a move',
    setUp: `${amendA}; git switch -qc x main; git commit -q --allow-empty -m x1`,
    act: (repo) => move(repo, { branch: 'a', parent: 'x' }),
    logs: { c: ['x1', 'a1', 'a2 amended', 'b1', 'b2', 'c1'] },
    parents: { a: 'x', b: 'a', c: 'b' },
  },
  {
    name: 'the lowest branch goes up the stack, which stays on its commit of the trunk',
    setUp: 'git switch -q main; git commit -q --allow-empty -m up',
    act: (repo) => move(repo, { branch: 'a', below: 'c' }),
    logs: { c: ['b1', 'b2', 'a1', 'a2', 'c1'], 'c..main': ['up'] },
    parents: { a: 'b', c: 'a' },
  },
  {
    name: 'an empty branch goes to the bottom',
    setUp: 'git switch -qc empty',
    act: (repo) => move(repo, { branch: 'empty', below: 'a' }),
    logs: { empty: [], c: ['a1', 'a2', 'b1', 'b2', 'c1'] },
    parents: { a: 'empty', b: 'a', c: 'b' },
  },
  {
    name: 'a fold of the checked-out branch switches to the parent, and restacks the sibling',
    setUp:
      'git switch -qc side a; git commit -q --allow-empty -m s1; git switch -q b; git config branch.b.description B',
    act: (repo) => fold(repo, { branch: 'b' }),
    logs: { a: ['a1', 'a2', 'b1', 'b2'], side: ['a1', 'a2', 'b1', 'b2', 's1'] },
    parents: { c: 'a', side: 'a' },
    head: 'a',
  },
  {
    name: 'a fold into an amended parent replays the branch first',
    setUp: amendA,
    act: (repo) => fold(repo, { branch: 'b' }),
    logs: { a: ['a1', 'a2 amended', 'b1', 'b2'], 'a..c': ['c1'] },
    parents: { c: 'a' },
  },
  {
    name: 'a deleted branch leaves its commits to its child',
    act: (repo) => remove(repo, { branch: 'b' }),
    logs: { 'a..c': ['b1', 'b2', 'c1'] },
    parents: { c: 'a' },
  },
  {
    name: 'deleting the checked-out lowest branch with its commits switches to the trunk, with the changes',
    setUp: 'git switch -q a; echo more >> f',
    act: (repo) => remove(repo, { branch: 'a', withCommits: true }),
    logs: { c: ['b1', 'b2', 'c1'] },
    parents: { c: 'b' },
    head: 'main',
  },
  {
    name: 'an inserted branch takes children that need a restack',
    setUp: `${amendA}; git switch -q a`,
    act: (repo) => create(repo, { name: 'mid', insert: true }),
    logs: { 'mid..c': ['b1', 'b2', 'c1'] },
    parents: { mid: 'a', b: 'mid', c: 'b' },
    head: 'mid',
  },
  {
    name: 'a branch starts from a detached HEAD',
    setUp: 'git switch -q --detach main',
    act: (repo) => create(repo, { name: 'new' }),
    logs: { new: [] },
    parents: { b: 'a', c: 'b' },
    head: 'new',
  },
])('$name', async ({ setUp = 'true', act, logs, parents, head }) => {
  const repo = tower().did(setUp);
  const before = {
    state: stateAndSettings(repo),
    head: repo.head(),
    changes: repo.status(),
    parents: await parentsIn(repo),
  };
  expect(await act(repo)).toMatchObject({ outcome: 'done', warnings: [] });
  for (const [range, subjects] of Object.entries(logs))
    expect(repo.log(range.includes('..') ? range : `main..${range}`), range).toEqual(subjects);
  expect(await parentsIn(repo)).toEqual(parents);
  expect({ head: repo.head(), changes: repo.status() }).toEqual({ head: head ?? before.head, changes: before.changes });
  expect(await restack(repo)).toMatchObject({ outcome: 'idle', warnings: [] });

  const after = stateAndSettings(repo);
  await undo(repo);
  expect(stateAndSettings(repo)).toBe(before.state);
  expect(await parentsIn(repo)).toEqual(before.parents);
  await redo(repo);
  expect(stateAndSettings(repo)).toBe(after);
});

test('what cannot be done is refused, and changes nothing', async () => {
  const repo = tower().did('git worktree add -q ../other b');
  const before = stateAndSettings(repo);
  await expect(move(repo, { branch: 'a', parent: 'c' })).rejects.toThrow('a cannot go on c, which stands on it');
  await expect(move(repo, { branch: 'a', parent: 'main~0' })).rejects.toThrow('is not a branch');
  await expect(move(repo, { branch: 'main', parent: 'a' })).rejects.toThrow('main is protected');
  await expect(move(repo, { branch: 'a', below: 'main' })).rejects.toThrow('main is protected');
  await expect(fold(repo, { branch: 'a' })).rejects.toThrow('stands directly on its base main');
  await expect(fold(repo, { branch: 'c' })).rejects.toThrow('b is checked out in');
  await expect(remove(repo, { branch: 'b' })).rejects.toThrow('b is checked out in');
  await expect(remove(repo, { branch: 'c' })).rejects.toThrow('deleting c would lose');
  await expect(create(repo, { name: 'two..dots' })).rejects.toThrow('not a valid name');
  await expect(create(repo, { name: 'a/b' })).rejects.toThrow('there is a branch a');
  await expect(create(repo, { name: 'low', at: 'main' })).rejects.toThrow('no branch of a stack can be cut');
  await expect(rename(repo, { from: 'a', to: 'c' })).rejects.toThrow('there is a branch c');
  expect(stateAndSettings(repo)).toBe(before);
});

test.each([
  { where: 'in the worktree', setUp: 'true' },
  { where: 'in a scratch worktree', setUp: 'echo more >> readme' },
])('a deletion that stops $where switches once it ends', async ({ setUp }) => {
  const repo = newRepo().commit('base', { f: text(), readme: 'hello\n' });
  repo.on('a', 'main').commit('a1', { f: text({ 5: 'a' }) });
  repo.on('b', 'a').commit('b1', { f: text({ 5: 'b' }) });
  const before = stateAndSettings(repo.on('a').did(setUp));
  const { outcome, worktree } = await remove(repo, { branch: 'a', withCommits: true });
  expect(outcome).toBe('stopped');
  repo.git('-C', worktree, 'checkout', 'b', '--', 'f');
  expect(await inSession(repo, continueReplay)).toMatchObject({ outcome: 'done', switched: 'main', warnings: [] });
  expect({ head: repo.head(), branches: Object.keys(repo.branches()) }).toEqual({
    head: 'main',
    branches: ['b', 'main'],
  });
  expect(repo.read('f')).toBe(text());
  await undo(repo);
  expect(stateAndSettings(repo)).toBe(before);
});

test('a remote branch as the parent becomes the base', async () => {
  const repo = stack().on('theirs', 'main').commit('t1').on('b');
  withOrigin(repo);
  repo.git('branch', '-D', 'theirs');
  await move(repo, { branch: 'b', parent: 'origin/theirs' });
  const { base, commits, evidence } = repo.json('status').branches.find(({ name }) => name === 'b');
  expect({ base, subjects: commits.map(({ subject }) => subject) }).toEqual({
    base: 'origin/theirs',
    subjects: ['b1', 'b2'],
  });
  expect(evidence.base).toContain('recorded');
});

test('a bare repository is rearranged with no worktree', async () => {
  const bare = tower().on('main').clone('bare', '--bare');
  await move(bare, { branch: 'c', below: 'b' });
  await fold(bare, { branch: 'c' });
  expect(bare.log('main..a')).toEqual(['a1', 'a2', 'c1']);
  expect(await parentsIn(bare)).toEqual({ b: 'a' });
});

test('a rename is in the JSON and in the text', () => {
  const repo = tower();
  expect(repo.json('branch', 'rename', 'c', 'd').renames).toEqual([{ from: 'refs/heads/c', to: 'refs/heads/d' }]);
  expect(repo.replant('undo').stdout).toMatch(/^ {2}d \S+ c$/m);
});
