import { expect, test } from 'vitest';
import { newRepo, text, withOrigin } from '../support/scenes.ts';

test('a week of stacked pull requests, with a colleague', () => {
  const me = newRepo().commit('base', { f: text() });
  const origin = withOrigin(me);
  const colleague = origin.clone('colleague').config({ 'user.email': 'colleague@example.com' });

  // Monday: three branches go up for review.
  me.on('api', 'main')
    .commit('api 1', { f: text({ 5: 'draft' }) })
    .commit('api 2', { f: text({ 5: 'api' }) });
  me.on('ui', 'api').commit('ui').on('docs', 'ui').commit('docs').replant('push');
  expect(origin.branches()).toEqual(me.branches());
  expect(me.git('config', 'branch.ui.merge')).toBe('refs/heads/ui');

  // Tuesday: the middle one is amended with plain git.
  me.on('ui').commit('ui', { 'ui.txt': null, 'screen.txt': 'screen\n' }, '--amend').on('docs');
  expect(me.json('status').branches.map(({ name, needsRestack }) => ({ name, needsRestack }))).toEqual([
    { name: 'api', needsRestack: false },
    { name: 'ui', needsRestack: false },
    { name: 'docs', needsRestack: true },
  ]);
  me.did('git replant restack; git replant push');
  expect(origin.files('docs')).toEqual(['docs.txt', 'f', 'screen.txt']);

  // Wednesday: a reviewer adds to a branch. A background fetch must not let a push erase that.
  colleague.did('git fetch -q').on('docs').commit('suggestion').git('push', '-q');
  me.commit('docs 2').git('fetch', '-q');
  expect(me.refusal('push')).toContain('git replant sync');
  me.did('git replant sync; git replant push');
  expect(origin.log('ui..docs')).toEqual(['docs', 'suggestion', 'docs 2']);

  // Thursday: the bottom one is squash-merged and deleted, and the trunk edits the same line again.
  colleague
    .on('main')
    .did('git merge -q --squash origin/api')
    .commit('api (#1)', {})
    .commit('tweak', { f: text({ 5: 'tweaked' }) });
  colleague.git('push', '-q', 'origin', 'main', ':api');
  const before = { branches: me.branches(), apiUpstream: me.git('config', 'branch.api.merge') };
  const { commits } = me.json('sync', '--prune');
  expect(commits.filter(({ result }) => result === 'upstream').map(({ upstream }) => upstream)).toEqual(
    Array(2).fill(origin.rev('main~1')),
  );
  expect(Object.keys(me.branches())).toEqual(['docs', 'main', 'ui']);
  expect(me.log('main..docs')).toEqual(['ui', 'docs', 'suggestion', 'docs 2']);

  // Friday: the sync is undone and redone, and the stack is pushed and exported as patches.
  me.replant('undo');
  expect({ branches: me.branches(), apiUpstream: me.git('config', 'branch.api.merge') }).toEqual(before);
  me.did('git replant redo; git replant push; git replant export -o ../patches');
  expect(origin.branches()).toEqual(me.branches());
  colleague.did('git am -q ../patches/ui/* ../patches/docs/*');
  expect(colleague.rev('HEAD^{tree}')).toBe(me.rev('docs^{tree}'));
});
