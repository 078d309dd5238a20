import { expect, test } from 'vitest';
import { clash, inTerminal, stack } from '../support/scenes.ts';

async function editor(repo, env) {
  const terminal = inTerminal(repo, ['edit'], { env });
  await terminal.see('[Plan]', /\d clean/);
  return terminal;
}

test.each([
  ['drop', '/ b1 enter d', { a: 'a1', b: 'a1 b2', c: 'a1 c1' }],
  ['fixup', '/ b2 enter f', { a: 'a1', b: 'a1 b1', c: 'a1 c1' }],
  ['move down', '/ b2 enter J', { a: 'a1', b: 'a1 b2 b1', c: 'a1 c1' }],
  ['move up', '/ b1 enter K', { a: 'a1', b: 'a1 b2 b1', c: 'a1 c1' }],
  ['move to a branch', '/ b2 enter m / a enter enter', { a: 'a1 b2', b: 'a1 b2 b1', c: 'a1 b2 c1' }],
  ['undo and redo', '/ b1 enter d / b2 enter d u u U', { a: 'a1', b: 'a1 b2', c: 'a1 c1' }],
])('%s', async (_, keys, wanted) => {
  const repo = stack();
  await (await editor(repo)).press(`${keys} enter`, 'Done');
  expect(Object.fromEntries(['a', 'b', 'c'].map((name) => [name, repo.log(`main..${name}`).join(' ')]))).toEqual(
    wanted,
  );
  expect([repo.has('b2.txt'), repo.status()]).toEqual([true, []]);
});

test('squash and reword, with a subject that starts with #', async () => {
  const repo = stack();
  const terminal = await editor(repo, { GIT_EDITOR: "sed -i.bak '1s/.*/#7 new/'" });
  await terminal.press('/ b2 enter s / a1 enter r', '#7 new');
  await terminal.press('enter', 'Done');
  expect(repo.git('log', '-1', '--format=%B', 'b')).toBe('b1\n\nb2\n');
  expect(repo.log('main..c')).toEqual(['#7 new', 'c1']);
});

test('the commit-msg hook can refuse a message', async () => {
  const repo = stack();
  repo.script('.git/hooks/commit-msg', 'echo needs a ticket; exit 1');
  const terminal = await editor(repo, { GIT_EDITOR: "sed -i.bak '1s/.*/new/'" });
  expect(await terminal.press('r', 'hook refused')).toContain('needs a ticket');
});

test('split by files, and fold the staged changes in', async () => {
  const repo = stack().commit('two', { x: 'x\n', y: 'y\n' });
  repo.write({ 'a1.txt': 'amended\n' }).git('add', 'a1.txt');
  const terminal = await editor(repo);
  await terminal.press('/ two enter x', 'Which files');
  await terminal.press('j space enter', /part[^]*part/);
  await terminal.press('/ a1 enter a', 'staged changes');
  await terminal.press('enter', 'Done');
  expect(['b~1', 'b'].map((name) => repo.git('show', '--format=', '--name-only', name))).toEqual(['y', 'x']);
  expect([repo.show('c:a1.txt'), repo.status()]).toEqual(['amended\n', []]);
});

test('edit stops at the commit, and what is staged there amends it', async () => {
  const repo = stack();
  const terminal = await editor(repo);
  await terminal.press('/ a1 enter e enter', 'checked out for you to edit');
  repo.write({ extra: 'extra\n' }).git('add', 'extra');
  await terminal.press('c', 'Done');
  expect([repo.log('main..c'), repo.show('a:extra'), repo.head()]).toEqual([['a1', 'c1'], 'extra\n', 'b']);
});

test('the forecast follows each edit, and a key that cannot work says why', async () => {
  const repo = clash();
  const terminal = inTerminal(repo, ['--onto', 'main'], { columns: 130 });
  await terminal.see('1 clean · 1 conflict');
  await terminal.press('j', /f \(content\) collides with \w+ "up"/, '+mine');
  await terminal.press('J', 'already the first commit');
  await terminal.press('d', '1 clean · 1 gone');
  await terminal.press('q');
  expect([await terminal.exit(), repo.log('main..topic')]).toEqual([0, ['change', 'after']]);
});
