/** The commits kept for undo cause no warning in git gc or git fsck, and do not show in the user's history. */
import { expect, test } from 'vitest';
import { gitVersion } from '../support/repo.ts';
import { newRepo, stack, stopped } from '../support/scenes.ts';

const FORMATS = gitVersion >= 45 ? [['--ref-format=files'], ['--ref-format=reftable']] : [['--quiet']];

const housekeeping = (repo) =>
  repo.sh('(git gc -q --prune=now; git reflog expire --all; git gc -q --prune=now; git fsck --no-dangling) 2>&1');

/** Leaves git-replant's reflog as the only thing that keeps the old commits. */
const forgetBranchHistory = (repo) =>
  repo.did('git reflog expire --expire=now HEAD a b c; git update-ref -d ORIG_HEAD');

test.each(FORMATS)('git gc and git fsck print nothing in any worktree, and undo works afterwards (%s)', (format) => {
  const repo = stack(newRepo(format)).did(
    'git switch -q --detach main; git worktree add -q --detach ../one; git worktree add -q --detach ../two',
  );
  const old = repo.branches();
  repo.did('git -C ../one replant --onto main ^main a b c; git worktree remove ../one');
  forgetBranchHistory(repo);
  expect(housekeeping(repo.at('../two'))).toBe('');
  expect(housekeeping(repo)).toBe('');
  repo.replant('undo');
  expect(repo.branches()).toEqual(old);

  repo.did('git reflog expire --expire=now --all');
  expect(housekeeping(repo)).toBe('');
});

test('no commit kept for undo shows in git log --all or in a mirror, even once all history is replaced', () => {
  const repo = stack()
    .did('git replant --onto main; git switch -q --orphan fresh; git branch -qD main a b c')
    .commit('only');
  repo.did('git init -q --bare ../mirror; git push -q --mirror ../mirror');
  expect(repo.log('--all')).toEqual(['only']);
  expect(repo.at('../mirror').git('for-each-ref', '--format=%(refname)')).toBe('refs/heads/fresh');
});

test('a locked packed-refs does not stop a replay', () => {
  const repo = stack().write({ '.git/packed-refs.lock': '' });
  repo.replant('--onto', 'main');
  expect(repo.contains('b', 'main')).toBe(true);
  expect(repo.log('--all')).toHaveLength(6);
});

test.each(FORMATS)(
  'the ref of earlier releases is replaced, keeping its commits and its expiry setting (%s)',
  (format) => {
    const repo = stack(newRepo(format)).config({ 'gc.refs/replant/keep.reflogExpireUnreachable': '90.days' });
    const [first, second] = ['first', 'second'].map((message) => repo.git('commit-tree', '-m', message, 'main^{tree}'));
    const emptyTree = repo.git('mktree');
    for (const oid of [first, emptyTree, second, emptyTree])
      repo.git('update-ref', '--create-reflog', 'refs/replant/keep', oid);

    repo.replant('--onto', 'main');
    expect(repo.git('for-each-ref', 'refs/replant')).toBe('');
    expect(housekeeping(repo)).toBe('');
    expect(repo.log(first)).toEqual(['first']);
    expect(repo.log(second)).toEqual(['second']);
    expect(repo.git('config', 'gc.*REPLANT_KEEP_HEAD.reflogExpireUnreachable')).toBe('90.days');
  },
);

test('saved edits that gc has removed are reported as gone, with no command to restore them', () => {
  const repo = stopped().write({ f: 'half resolved\n' }).did('git replant --abort');
  expect(repo.replant('history').stdout).toContain('git restore');

  repo.did('git reflog expire --expire=now --all; git gc -q --prune=now');

  const [{ id, restore, gone }] = repo.json('history').operations;
  expect(restore).toBeUndefined();
  expect(gone).toBe(true);
  for (const said of [repo.replant('history').stdout, repo.refusal('undo', id)]) {
    expect(said).toContain('git gc has removed them');
    expect(said).not.toContain('git restore');
  }
});
