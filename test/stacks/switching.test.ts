/** up, down, top and bottom. */
import { expect, test } from 'vitest';
import { switchTo, waysFromHere } from '../../src/app/commands/switch.ts';
import { parse } from '../../src/cli/parse.ts';
import { inSession, inTerminal, stack, text, tower } from '../support/scenes.ts';
import { answer } from '../support/steps.ts';

const switched = (repo, branch, options = {}) => inSession(repo, (session) => switchTo(session, branch, options));

test('each direction leads along the stack', async () => {
  const repo = stack();
  const waysFrom = (branch) =>
    inSession(repo.on(branch), async (session) => ({
      up: await waysFromHere(session, 'up'),
      down: await waysFromHere(session, 'down'),
      top: await waysFromHere(session, 'top'),
      bottom: await waysFromHere(session, 'bottom'),
    }));
  expect(await waysFrom('main')).toEqual({ up: ['a'], down: [], top: ['b', 'c'], bottom: [] });
  expect(await waysFrom('a')).toEqual({ up: ['b', 'c'], down: ['main'], top: ['b', 'c'], bottom: [] });
  expect(await waysFrom('b')).toEqual({ up: [], down: ['a'], top: [], bottom: ['a'] });
});

test('a switch runs post-checkout, and "git switch -" goes back', async () => {
  const repo = tower();
  repo.script('.git/hooks/post-checkout', 'echo "$@" > .git/hook-arguments');
  await switched(repo, 'a');
  expect(repo.read('.git/hook-arguments')).toBe(`${repo.rev('c')} ${repo.rev('a')} 1\n`);
  expect(repo.did('git switch -q -').head()).toBe('c');
});

test('changes in the way block a switch, and --autostash takes them along', async () => {
  const repo = stack().write({ f: text({ 20: 'mine' }) });
  await expect(switched(repo, 'main')).rejects.toThrow('uncommitted changes');
  expect(repo.head()).toBe('b');
  await switched(repo, 'main', { autostash: true });
  expect({ head: repo.head(), f: repo.read('f') }).toEqual({ head: 'main', f: text({ 2: 'upstream', 20: 'mine' }) });
});

test('at a fork it asks in a terminal, and otherwise lists the ways', async () => {
  const repo = stack().on('a');
  expect(repo.refusal('up')).toContain('git switch b, or git switch c');
  const terminal = inTerminal(repo, ['up']);
  await terminal.see('Which one?');
  await terminal.press(answer('2'));
  await terminal.see('Switched to c.');
  expect(repo.head()).toBe('c');
});

test.each(['up', 'down', 'top', 'bottom', 'move', 'branch', 'absorb', 'drop', 'reword', 'split', 'submit'])(
  'beside --onto, %s is still a branch',
  (name) => {
    expect(parse([name, '--onto', 'main'])).toMatchObject({ command: '', words: [name] });
    expect(parse(['--dry-run', name, '--advance=main'])).toMatchObject({ command: '', words: [name] });
  },
);
