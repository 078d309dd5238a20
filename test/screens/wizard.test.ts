import { expect, test } from 'vitest';
import { inTerminal, newRepo, sparse, stack, withOrigin } from '../support/scenes.ts';

test('Enter alone replays the current stack, and the Done screen undoes it', async () => {
  const repo = stack();
  const before = repo.state();
  const terminal = inTerminal(repo);
  await terminal.see('[Branches]', '3 of 3 branches selected', 'b (here)');
  await terminal.press('enter', '[Onto]', 'main is');
  await terminal.press('enter', '[Range]', 'git replant --onto main a b c');
  await terminal.press('enter', '[Plan]', '4 clean');
  expect(repo.state()).toBe(before);
  await terminal.press('enter', '4 new commits, 3 branches changed');
  expect([repo.log('b'), repo.log('c')]).toEqual([
    ['base', 'up', 'a1', 'b1', 'b2'],
    ['base', 'up', 'a1', 'c1'],
  ]);
  await terminal.press('u', 'Would undo');
  await terminal.press('enter', 'Undid');
  await terminal.press('enter');
  expect([await terminal.exit(), terminal.isRestored, repo.state()]).toEqual([0, true, before]);
  expect(terminal.text).toContain('Undid "onto main"');
});

test('branches and targets are searched for, and a typed revision is checked', async () => {
  const repo = stack();
  const terminal = inTerminal(repo);
  await terminal.see('[Branches]');
  await terminal.press('a / c enter space', '1 of 3');
  await terminal.press('enter / nowhere~1', 'unknown revision');
  await terminal.press('esc', 'the base of this stack');
  await terminal.press('g tab', '(x) --advance');
  await terminal.press('enter', "git replant --advance main '^main' c");
  await terminal.press('enter', '2 clean');
  await terminal.press('enter', 'Done');
  expect(repo.log('main')).toEqual(['base', 'up', 'a1', 'c1']);
});

test('the graph and the command line follow each filter', async () => {
  const repo = newRepo();
  repo.replant('demo', '../demo');
  const terminal = inTerminal(repo.at('../demo'));
  await terminal.see('[Branches]');
  await terminal.press('enter enter', '6 commits, 3 branches', '├─╮');
  await terminal.press('f', /bump parser +left out/, 'main --first-parent');
  await terminal.press('f a', /--ancestry-path=\w{12}/, '[x] --ancestry-path');
  await terminal.press('a / retry enter x', /add client +excluded/, /\^\w{12}/);
  await terminal.press('esc', '[Onto]');
});

test('it offers restack, sync and push', async () => {
  const repo = stack();
  const origin = withOrigin(repo);
  repo.on('a').commit('a2').on('b');
  const terminal = inTerminal(repo);
  await terminal.see('r restack');
  await terminal.press('r', '3 clean');
  await terminal.press('enter', 'Done');
  await terminal.press('b', '[Branches]');
  await terminal.press('s', 'Sync: nothing changes');
  await terminal.press('enter', 'Done (sync)');
  await terminal.press('p', 'Would push');
  await terminal.press('enter', 'Pushed');
  expect(origin.log('b')).toEqual(['base', 'up', 'a1', 'a2', 'b1', 'b2']);
});

test('the reset screen shows each mode, and the doctor repairs what a plain reset hid', async () => {
  const repo = sparse(true);
  const reset = inTerminal(repo, ['reset']);
  await reset.see(/--hard.*1 in the cone, 3 outside/, 'shown by git status afterwards: out/f');
  await reset.press('enter', 'Reset main');
  const wanted = repo.status();
  expect(wanted).toEqual([' D out/gone', ' M in/f', ' M out/f', '?? out/new']);

  const damaged = sparse(true);
  damaged.git('reset', '-q', 'HEAD~1');
  const wizard = inTerminal(damaged);
  await wizard.see('Press D for the doctor');
  await wizard.press('D', 'hid changes to 3 files');
  await wizard.press('f', 'Fixed');
  expect(damaged.status()).toEqual(wanted);
});
