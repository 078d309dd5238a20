import { expect, test } from 'vitest';
import { clash, inTerminal, stack } from '../support/scenes.ts';
import { conflict, dialog, everywhere, list, moveTo, plan, search } from '../support/steps.ts';

async function editor(repo, env) {
  const terminal = inTerminal(repo, ['edit'], { env });
  await terminal.see('[Plan]', /\d clean/);
  return terminal;
}

test.each([
  { name: 'drop', steps: [search('b1'), plan.drop], wanted: { a: 'a1', b: 'a1 b2', c: 'a1 c1' } },
  { name: 'fixup', steps: [search('b2'), plan.fixup], wanted: { a: 'a1', b: 'a1 b1', c: 'a1 c1' } },
  { name: 'move down', steps: [search('b2'), plan.moveDown], wanted: { a: 'a1', b: 'a1 b2 b1', c: 'a1 c1' } },
  { name: 'move up', steps: [search('b1'), plan.moveUp], wanted: { a: 'a1', b: 'a1 b2 b1', c: 'a1 c1' } },
  {
    name: 'move to a branch',
    steps: [search('b2'), moveTo('a')],
    wanted: { a: 'a1 b2', b: 'a1 b2 b1', c: 'a1 b2 c1' },
  },
  {
    name: 'undo and redo',
    steps: [search('b1'), plan.drop, search('b2'), plan.drop, plan.undo, plan.undo, plan.redo],
    wanted: { a: 'a1', b: 'a1 b2', c: 'a1 c1' },
  },
])('$name', async ({ steps, wanted }) => {
  const repo = stack();
  const terminal = await editor(repo);
  await terminal.press([steps, plan.replay], 'Done');
  const subjects = (branch) => repo.log(`main..${branch}`).join(' ');
  expect({ a: subjects('a'), b: subjects('b'), c: subjects('c') }).toEqual(wanted);
  expect(repo.has('b2.txt')).toBe(true);
  expect(repo.status()).toEqual([]);
});

test('squash and reword, with a subject that starts with #', async () => {
  const repo = stack();
  const terminal = await editor(repo, { GIT_EDITOR: "sed -i.bak '1s/.*/#7 new/'" });
  await terminal.press([search('b2'), plan.squash, search('a1'), plan.reword], '#7 new');
  await terminal.press(plan.replay, 'Done');
  expect(repo.git('log', '-1', '--format=%B', 'b')).toBe('b1\n\nb2\n');
  expect(repo.log('main..c')).toEqual(['#7 new', 'c1']);
});

test('the commit-msg hook can refuse a message', async () => {
  const repo = stack();
  repo.script('.git/hooks/commit-msg', 'echo needs a ticket; exit 1');
  const terminal = await editor(repo, { GIT_EDITOR: "sed -i.bak '1s/.*/new/'" });
  expect(await terminal.press(plan.reword, 'hook refused')).toContain('needs a ticket');
});

test('split by files, and fold the staged changes in', async () => {
  const repo = stack().commit('two', { x: 'x\n', y: 'y\n' });
  repo.write({ 'a1.txt': 'amended\n' }).git('add', 'a1.txt');
  const terminal = await editor(repo);
  await terminal.press([search('two'), plan.split], 'Which files');
  await terminal.press([list.down, dialog.toggle, dialog.accept], /part[^]*part/);
  await terminal.press([search('a1'), plan.foldStaged], 'staged changes');
  await terminal.press(plan.replay, 'Done');
  const filesOf = (commit) => repo.git('show', '--format=', '--name-only', commit);
  expect({ lower: filesOf('b~1'), upper: filesOf('b') }).toEqual({ lower: 'y', upper: 'x' });
  expect(repo.show('c:a1.txt')).toBe('amended\n');
  expect(repo.status()).toEqual([]);
});

test('edit stops at the commit, and what is staged there amends it', async () => {
  const repo = stack();
  const terminal = await editor(repo);
  await terminal.press([search('a1'), plan.edit, plan.replay], 'checked out for you to edit');
  repo.write({ extra: 'extra\n' }).git('add', 'extra');
  await terminal.press(conflict.continue, 'Done');
  expect(repo.log('main..c')).toEqual(['a1', 'c1']);
  expect(repo.show('a:extra')).toBe('extra\n');
  expect(repo.head()).toBe('b');
});

test('the forecast follows each edit, and a key that cannot work says why', async () => {
  const repo = clash();
  const terminal = inTerminal(repo, ['--onto', 'main'], { columns: 130 });
  await terminal.see('1 clean · 1 conflict');
  await terminal.press(list.down, /f \(content\) collides with \w+ "up"/, '+mine');
  await terminal.press(plan.moveDown, 'already the first commit');
  await terminal.press(plan.drop, '1 clean · 1 gone');
  await terminal.press(everywhere.quit);
  expect(await terminal.exit()).toBe(0);
  expect(repo.log('main..topic')).toEqual(['change', 'after']);
});
