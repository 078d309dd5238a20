/** The changes that an amend or an absorb took in survive its undo and redo, wherever the user has gone. */
import { describe, expect, test } from 'vitest';
import { newRepo, text, tower } from '../support/scenes.ts';

const staged = (repo) => repo.write({ 'a1.txt': 'fixed\n' }).did('git add a1.txt');

function amended(repo = tower()) {
  staged(repo).replant('amend', 'a~');
  return repo;
}

describe('the undo of an amend', () => {
  test('refuses on a branch that cannot take the changes, and stages them after a switch back', () => {
    const repo = amended().on('main');
    expect(repo.refusal('undo')).toMatch(/c is no longer checked out[^]*Switch back to c/);
    repo.on('c').replant('undo');
    expect(repo.status()).toEqual(['M  a1.txt']);
    expect(repo.read('a1.txt')).toBe('fixed\n');
  });

  test('names the commit that has the changes when it is forced', () => {
    const repo = amended().on('main');
    const holder = repo.rev('c');
    expect(repo.replant('undo', '--force').stderr).toContain(`you can find them in ${holder.slice(0, 7)}`);
    expect(repo.show('c:a1.txt')).toBe('a1\n');
    repo.replant('redo');
    expect(repo.rev('c')).toBe(holder);
  });

  test('stages the changes on a lower branch that has them', () => {
    const repo = amended().on('b');
    repo.replant('undo');
    expect(repo.status()).toEqual(['M  a1.txt']);
    expect(repo.read('a1.txt')).toBe('fixed\n');
  });

  test('refuses on a moved branch that has another version of the file', () => {
    const repo = newRepo().commit('base', { f: text() });
    repo.on('a', 'main').commit('a1');
    repo.on('b', 'a').commit('b1', { f: text({ 20: 'b' }) });
    repo.write({ f: text({ 1: 'fixed', 20: 'b' }) }).did('git add f');
    repo.replant('amend', 'a');
    expect(repo.on('a').refusal('undo')).toContain('Switch back to b');
  });

  test('refuses after a detached HEAD was left', () => {
    const repo = amended(tower().did('git switch -q --detach').commit('detached'));
    const left = repo.rev('HEAD');
    expect(repo.on('main').refusal('undo')).toContain(`Switch back to ${left.slice(0, 7)}`);
  });

  test('takes the other branches back once the user has reset their own', () => {
    const repo = tower();
    const before = repo.branches();
    amended(repo).git('reset', '--soft', before.c);
    repo.replant('undo');
    expect(repo.branches()).toEqual(before);
    expect(repo.status()).toEqual(['M  a1.txt']);
  });
});

test.each([['amend', 'a~'], ['absorb']])('the undo of %s refuses once its worktree is removed', (...command) => {
  const repo = tower().on('main');
  repo.git('worktree', 'add', '-q', '../other', 'c');
  staged(repo.at('../other')).replant(...command);
  repo.git('worktree', 'remove', '../other');
  expect(repo.refusal('undo')).toContain('the worktree that it ran in is gone');
});

describe('a redo stages no reversal of changes that were stashed after the undo', () => {
  function expectCleanRedo(repo) {
    repo.did('git stash -q').replant('redo');
    expect(repo.status()).toEqual([]);
    expect(repo.read('a1.txt')).toBe('fixed\n');
  }

  test('of an amend', () => {
    const repo = amended();
    repo.replant('undo');
    expectCleanRedo(repo);
  });

  test('of git commit --amend', () => {
    const repo = staged(tower()).did('git commit -q --amend --no-edit');
    repo.replant('undo', repo.json('history', '--all').operations[0].id);
    expectCleanRedo(repo);
  });
});
