import { expect, test } from 'vitest';
import { clash, fork, newRepo, text, withOrigin } from '../support/scenes.ts';

const SETTINGS = {
  'merge.conflictStyle': 'zdiff3',
  'rebase.autoSquash': true,
  'rebase.updateRefs': true,
  'rerere.enabled': true,
  'color.ui': 'always',
  'diff.noprefix': true,
  'diff.external': 'false',
  'diff.renames': 'copies',
  'log.showSignature': true,
  'log.decorate': 'full',
  'format.pretty': 'oneline',
  'status.showUntrackedFiles': 'no',
  'status.showStash': true,
  'core.quotePath': true,
  'core.autocrlf': true,
  'core.abbrev': 4,
  'core.pager': 'false',
  'push.default': 'nothing',
  'replant.trunk': 'develop',
};

test('sync, resolve, review, push, export and undo work under common git settings', () => {
  const repo = clash(newRepo()).commit('accent', { 'café ☕': 'one\n' });
  const origin = withOrigin(repo.did('git branch -m main develop'));
  repo.env = { ...repo.env, LANGUAGE: 'de', LC_ALL: '', LANG: 'de_DE.UTF-8' };
  repo.config(SETTINGS);

  expect(repo.json('sync', { code: 1 }).leftAside[0].command).toBe('git replant --onto develop topic');
  const [{ choices }] = repo.json('--onto', 'develop', { code: 1 }).conflicts;
  const takeBoth = choices[2];
  repo.did(`${takeBoth.command}; git replant --continue`);
  expect(repo.show('topic:f')).toBe(text({ 2: 'up only', 15: 'up\nmine', 28: 'mine only' }));
  expect(repo.json('review').sections.at(-1).text).toContain('--- a/f');

  repo.did('git replant push; git replant export -o ../out; git switch -q --detach develop; git am -q ../out/*');
  expect(repo.rev('HEAD^{tree}')).toBe(repo.rev('topic^{tree}'));
  expect(origin.rev('topic')).toBe(repo.rev('topic'));
  expect(repo.did('git replant undo').contains('topic', 'develop')).toBe(false);
});

test('replant.verifyWithGit runs git merge-tree for a merge that a shortcut could do', () => {
  const repo = fork({ f: text() }, { g: 'up\n' }, { h: 'mine\n' }).config({ 'replant.verifyWithGit': true });
  const asksGit = (...flags) =>
    /merge-tree/.test(repo.replant('--onto', 'main', '--dry-run', '--debug', ...flags).stderr);
  expect(asksGit()).toBe(true);
  expect(asksGit('--no-verify-with-git')).toBe(false);
});
