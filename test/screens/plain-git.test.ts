/** The merge editor on conflicts that plain git made. */
import { expect, test } from 'vitest';
import { clash, inTerminal, newRepo, text } from '../support/scenes.ts';
import { conflict, everywhere } from '../support/steps.ts';

test('a plain git rebase is resolved and continued', async () => {
  const repo = clash();
  repo.git('rebase', 'main', { code: 1 });
  const terminal = inTerminal(repo, [], { env: { GIT_EDITOR: 'true' } });
  await terminal.see('git rebase: topic 1/2', /1 main · \w+ "up"/, /2 \w+ "change"/);
  await terminal.press(conflict.takeBoth, '1 of 1 resolved');
  await terminal.press(conflict.continue, 'Done');
  expect({ head: repo.head(), log: repo.log('main..topic') }).toEqual({ head: 'topic', log: ['change', 'after'] });
  expect(repo.read('f')).toContain('up\nmine\n');
});

test('after git stash pop, the editor resolves and leaves', async () => {
  const repo = newRepo().commit('base', { f: text() });
  repo.write({ f: text({ 15: 'stashed' }) }).did('git stash -q');
  repo.commit('up', { f: text({ 15: 'up' }) }).git('stash', 'pop', { code: 1 });
  const terminal = inTerminal(repo);
  await terminal.see('hunk 1/1');
  await terminal.press(conflict.takeSecond, '1 of 1 resolved', 'c leave');
  await terminal.press(conflict.continue);
  expect(await terminal.exit()).toBe(0);
  expect(repo.show(':f')).toBe(text({ 15: 'stashed' }));
});

function inMergetool() {
  const repo = clash().config({
    'merge.tool': 'replant',
    'mergetool.replant.cmd': 'git replant resolve -- "$MERGED"',
    'mergetool.replant.trustExitCode': true,
    'mergetool.keepBackup': false,
  });
  repo.git('merge', 'main', { code: 1 });
  return { repo, terminal: inTerminal(repo, [], { program: ['git', 'mergetool'] }) };
}

test("as git mergetool's tool, it succeeds once the file is resolved", async () => {
  const { repo, terminal } = inMergetool();
  await terminal.see('git merge: topic', 'hunk 1/1');
  await terminal.press(conflict.takeSecond, '1 of 1 resolved');
  await terminal.press(conflict.continue);
  expect(await terminal.exit()).toBe(0);
  expect(repo.status()).toEqual(['M  f']);
  expect(repo.show(':f')).toContain('\nup\n');
});

test("as git mergetool's tool, it fails when it is left early", async () => {
  const { repo, terminal } = inMergetool();
  await terminal.see('hunk 1/1');
  await terminal.press(everywhere.quit);
  expect(await terminal.exit()).toBe(1);
  expect(repo.status()).toEqual(['UU f']);
});
