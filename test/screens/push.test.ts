import { expect, test } from 'vitest';
import { inTerminal, newRepo, text, withOrigin } from '../support/scenes.ts';
import { branches, everywhere, push, search, sync } from '../support/steps.ts';

/** a and b on it are pushed, and b is checked out. */
function pushedPair() {
  const repo = newRepo().commit('base', { f: text() }).on('a', 'main').commit('a1').on('b', 'a').commit('b1');
  return { repo, origin: withOrigin(repo) };
}

test('each row says how its branch goes and what changed, and a skipped one is pushed on a key', async () => {
  const { repo, origin } = pushedPair();
  repo.commit('b1', { 'b1.txt': 'second thoughts\n' }, '--amend');
  repo.on('c', 'b').commit('c1').on('d', 'c').commit('d1').on('c');
  const terminal = inTerminal(repo, ['push']);
  await terminal.see(
    /d +origin +· skip: never pushed/,
    /▸ ● c +origin +\+ create/,
    /b +origin +! force \w{7} → \w{7}/,
    /a +origin +· up to date/,
    'Would push 2 branches, 1 by force',
  );
  await terminal.press(search('b'), 'b: changed since its last push', /edited +\w+ b1/, '+ second thoughts');
  await terminal.press(push.viewDiff, '[Since its last push]', '+second thoughts');
  await terminal.press(everywhere.back, '[Branches]');
  await terminal.press([search('d'), push.toggleSkipped], /d +origin +\+ create/, 'Would push 3 branches');
  await terminal.press(push.toggleSkipped, 'Would push 2 branches');
  await terminal.press([push.toggleSkipped, push.accept], 'Pushed');
  expect(origin.branches()).toEqual(repo.branches());
});

test('a branch whose remote is ahead cannot be pushed anyway, and a key syncs it', async () => {
  const { repo, origin } = pushedPair();
  origin.clone('colleague').on('b').commit('by a colleague').git('push', '-q');
  repo.on('a').commit('a2').git('fetch', '-q', 'origin');
  const terminal = inTerminal(repo, ['push']);
  await terminal.see(/a +origin +↑ fast-forward/, /b +origin +· skip: the remote is ahead/);
  await terminal.press([search('b'), push.toggleSkipped], "that would lose the remote's new commits");
  await terminal.press(push.sync, /b +✓ replay .*takes in origin\/b/);
  await terminal.press(sync.accept, 'Done ✓');
  expect(repo.log('main..b')).toEqual(['a1', 'a2', 'b1', 'by a colleague']);
});

test('from Home, a branch that was deleted on the remote is skipped until a key pushes it', async () => {
  const { repo, origin } = pushedPair();
  repo.git('branch', '-q', '--set-upstream-to=origin/b');
  origin.git('branch', '-qD', 'b');
  repo.replant('sync', '--prune');
  const terminal = inTerminal(repo);
  await terminal.see('[Stacks]');
  await terminal.press(branches.push, /b +origin +· skip: deleted on the remote/, 'Nothing to push');
  await terminal.press([search('b'), push.toggleSkipped], /b +origin +\+ create/);
  await terminal.press(push.accept, 'Pushed b');
  expect(origin.branches()).toEqual(repo.branches());
});
