import { expect, test } from 'vitest';
import { inTerminal, tower } from '../support/scenes.ts';
import { dialog, everywhere, history, list } from '../support/steps.ts';

function rebasedAndAmended() {
  const repo = tower().on('main').commit('up').on('c');
  return repo.did('git rebase -q --update-refs main; git commit -q --amend -m reworded');
}

test('the history previews an undo or its refusal, shows the range-diff, and undoes', async () => {
  const repo = rebasedAndAmended();
  const terminal = inTerminal(repo, ['history']);
  await terminal.see('git commit --amend', 'Undo would change 1 branch', /\+ \w+ reworded/, /- \w+ c1/);
  await terminal.press(list.down, 'Undo would be refused', 'F force');
  await terminal.press(history.review, 'old commits against new');
  await terminal.press(everywhere.back, 'Operations');
  await terminal.press(list.top, 'Undo would change 1 branch');
  await terminal.press(history.undo, 'nothing changes until you accept');
  await terminal.press(dialog.accept, 'Undid');
  expect(repo.log('c').at(-1)).toBe('c1');
});

test('an undone operation is redone from its own row', async () => {
  const repo = rebasedAndAmended();
  repo.replant('undo', repo.json('history', '--all').operations[0].id);
  const terminal = inTerminal(repo, ['history'], { columns: 120, rows: 30 });
  await terminal.see('undo git commit --amend');
  await terminal.press(list.down, 'Redo would change 1 branch');
  await terminal.press(history.redo, 'nothing changes until you accept');
  await terminal.press(dialog.accept, 'Redid');
  expect(repo.log('c').at(-1)).toBe('reworded');
});

test('--no-pager and a dumb terminal print the list', async () => {
  const repo = rebasedAndAmended();
  const unpaged = inTerminal(repo, ['history', '--all', '--no-pager']);
  const dumb = inTerminal(repo, ['history', '--all'], { env: { TERM: 'dumb' } });
  for (const terminal of [unpaged, dumb]) {
    expect(await terminal.exit()).toBe(0);
    expect(terminal.text).toContain('2 operations, newest first.');
  }
});
