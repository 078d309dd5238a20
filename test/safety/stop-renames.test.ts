/** Branches that are renamed or deleted while a stop waits. */
import { expect, test } from 'vitest';
import { clash, stopped, text } from '../support/scenes.ts';

const REPLAYED = ['base', 'up', 'change', 'after'];
const ORIGINAL = ['base', 'change', 'after'];

const resolved = (repo = clash()) => stopped(repo).did('git replant resolve f --take commit');
const withoutReflogs = (repo) => repo.config({ 'core.logAllRefUpdates': false }).did('rm -r .git/logs');

/** topic is checked out, and upper has one more commit. */
const twoBranches = () => clash().on('upper', 'topic').commit('top').on('topic');

test.each([
  ['once', 'git branch -m topic new'],
  ['twice', 'git branch -m topic between; git branch -m between new'],
  ['and copied', 'git branch -m topic new; git branch -c new copy'],
  ['before its reflog expires', 'git branch -m topic new; git reflog expire --expire=now --all'],
])('a branch that is renamed %s is followed', (_, rename) => {
  const repo = resolved().did(rename);
  expect(repo.replant('--continue').stderr).toContain('topic was renamed to new');
  expect(repo.head()).toBe('new');
  expect(repo.log('new')).toEqual(REPLAYED);
  expect(repo.status()).toEqual([]);
});

test.each(['--continue', '--skip', '--abort'])('%s returns to the renamed branch, with no reflogs too', (flag) => {
  for (const start of [clash(), withoutReflogs(clash())]) {
    const repo = start.did('git branch backup');
    repo.replant('--onto', 'main', 'topic', { code: 1 });
    repo.did(`git replant resolve f --take commit; git branch -m topic new; git replant ${flag}`);
    expect(repo.head()).toBe('new');
    expect(repo.contains('new', 'main')).toBe(flag !== '--abort');
    expect(repo.log('backup')).toEqual(ORIGINAL);
  }
});

test.each(['new', 'main'])('a new branch under the old name, made from %s, is left alone', (start) => {
  const repo = resolved().did(`git branch -m topic new; git branch topic ${start}`);
  const namesake = repo.rev('topic');
  repo.replant('--continue');
  expect(repo.head()).toBe('new');
  expect(repo.log('new')).toEqual(REPLAYED);
  expect(repo.rev('topic')).toBe(namesake);
});

test('two branches that swap names keep their own commits', () => {
  const repo = resolved(twoBranches()).did('git branch -m topic t; git branch -m upper topic; git branch -m t upper');
  repo.replant('--continue');
  expect(repo.head()).toBe('upper');
  expect(repo.log('upper')).toEqual(REPLAYED);
  expect(repo.log('topic')).toEqual([...REPLAYED, 'top']);
});

test('a branch that is renamed over another replaces it', () => {
  const repo = resolved(twoBranches()).did('git branch -M topic upper; git replant --continue');
  expect(repo.head()).toBe('upper');
  expect(repo.log('upper')).toEqual(REPLAYED);
});

test('a rename from before the stop is not followed', () => {
  const repo = clash().did('git branch -m topic backup; git switch -qc topic');
  repo.replant('--onto', 'main', 'topic', { code: 1 });
  repo.did('git branch -m backup older; git replant resolve f --take commit; git replant --continue');
  expect(repo.head()).toBe('topic');
  expect(repo.log('topic')).toEqual(REPLAYED);
  expect(repo.log('older')).toEqual(ORIGINAL);
});

test('a rename is followed through later stops', () => {
  const repo = resolved(clash().commit('again', { f: text({ 2: 'mine', 15: 'mine', 28: 'mine only' }) }));
  repo.did('git branch -m topic new').replant('--continue', { code: 1 });
  repo.did('git branch -m new newer; git replant resolve f --take commit; git replant --continue');
  expect(repo.head()).toBe('newer');
  expect(repo.log('newer')).toEqual([...REPLAYED, 'again']);
});

test('where two branches may be the renamed one, --continue refuses and says how to go on', () => {
  const repo = resolved(withoutReflogs(clash())).did('git branch -m topic one; git branch two one');
  expect(repo.refusal('--continue')).toMatch(/one and two may be that branch[^]*git branch -m/);
  repo.did('git branch -m one topic; git replant --continue');
  expect(repo.log('topic')).toEqual(REPLAYED);
  expect(repo.log('two')).toEqual(ORIGINAL);
});

test('another worktree cannot replay the renamed branch', () => {
  const repo = stopped().did('git branch -m topic new; git worktree add -q ../other new');
  expect(repo.at('../other').refusal('--onto', 'main')).toContain('new is part of a stopped replay');
});

test('a replay whose branches were all deleted says where its commits end, and keeps them', () => {
  const repo = resolved().did('git branch -qD topic');
  const { stdout, stderr } = repo.replant('--continue');
  const [, command, name] = /To get them back: (git branch (\S+) .*)/.exec(stderr);
  repo.did(`git reflog expire --expire=now HEAD; git gc -q --prune=now; ${command}`);
  expect(stdout).toContain('no branch left to move');
  expect(repo.log(name)).toEqual(REPLAYED);
});
