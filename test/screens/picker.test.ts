import { expect, test } from 'vitest';
import { inTerminal, newRepo, text } from '../support/scenes.ts';
import { answer, dialog, everywhere, picker, plan, search } from '../support/steps.ts';

function twoHunks() {
  const repo = newRepo().commit('base', { f: text() }).on('topic', 'main').commit('lower');
  return repo.commit('both', { f: text({ 3: 'early', 20: 'late' }) }, '-m', 'The body.');
}

/** A press and a release on the first checkbox of the row that has this text. */
function clickCheckbox(terminal, label) {
  const rows = terminal.text.split('\n');
  const row = rows.findIndex((each) => each.includes(label));
  const place = `${rows[row].indexOf('[') + 2};${row + 1}`;
  return `\x1b[<0;${place}M\x1b[<0;${place}m`;
}

test('split asks for lines and for both messages', async () => {
  const repo = twoHunks();
  const terminal = inTerminal(repo, ['split', 'HEAD']);
  await terminal.see('0 of 4 changes selected');
  await terminal.press(picker.accept, 'select something first');
  await terminal.press(clickCheckbox(terminal, 'line 20 +1 -1'), '2 of 4', '[~] f');
  await terminal.press([picker.accept, answer('late')], 'second commit (the rest)');
  await terminal.press(everywhere.back, /^(?![^]*Subject of)/, '2 of 4');
  await terminal.press([picker.accept, answer('late'), answer('-early')], 'both-early');
  await terminal.press(plan.replay, 'Done');
  expect(repo.git('log', '--format=%B', '-2')).toBe('both-early\n\nThe body.\n\nlate\n');
  expect(repo.show('HEAD~:f')).toBe(text({ 20: 'late' }));
  expect(repo.status()).toEqual([]);
});

test('the plan editor moves a hunk into another commit, and amends with a part of the index', async () => {
  const repo = twoHunks();
  repo.write({ wanted: 'in\n', unwanted: 'out\n' }).git('add', '.');
  const terminal = inTerminal(repo, ['edit']);
  await terminal.see(/\d clean/);
  await terminal.press([search('both'), plan.movePart, picker.nextHunk, picker.toggle, picker.accept], 'which commit');
  await terminal.press([dialog.accept, search('lower'), plan.foldStaged], '2 of 2 changes selected');
  await terminal.press([search('unwanted'), picker.toggle, picker.accept], 'staged changes');
  await terminal.press(plan.replay, 'Done');
  expect(repo.log('main..topic')).toEqual(['lower', 'both']);
  expect(repo.show('HEAD~:f')).toBe(text({ 3: 'early' }));
  expect(repo.show('HEAD~:wanted')).toBe('in\n');
  expect(repo.status()).toEqual(['A  unwanted']);
});
