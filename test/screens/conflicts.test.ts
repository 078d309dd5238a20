import { expect, test } from 'vitest';
import { fork, inTerminal, newRepo, stopped, text } from '../support/scenes.ts';
import { branches, conflict, dialog, done, everywhere, onto, plan, range } from '../support/steps.ts';

test("the demo's conflicts are resolved with keys alone", async () => {
  const home = newRepo();
  const terminal = inTerminal(home, ['demo', '../demo']);
  await terminal.see('[Branches]');
  await terminal.press(
    [branches.next, onto.next, range.next, plan.replay],
    'directory-rename',
    'move it to manual/client.md',
  );
  await terminal.press(conflict.continue, '1 conflict to resolve first');
  await terminal.press(conflict.takeFirst, '1 of 1 resolved');
  await terminal.press(conflict.continue, 'src/view.ts', 'rework the status bar', 'the edits touch different words');
  await terminal.press(conflict.accept, '1 of 1 resolved');
  await terminal.press(conflict.continue, 'Done');
  await terminal.press(done.review, 'Review', 'Operation 1');
  const repo = home.at('../demo');
  expect(repo.show('ui:src/view.ts')).toContain('bar(errors + status, { compact: true })');
  expect(repo.files('docs')).toContain('manual/client.md');
  expect(repo.contains('ui', 'main')).toBe(true);
  expect({ head: repo.head(), status: repo.status() }).toEqual({ head: 'ui', status: [] });
});

test('hunks are picked one by one, and a pick is undone', async () => {
  const repo = stopped(fork({ f: text() }, { f: text({ 3: 'up', 25: 'up' }) }, { f: text({ 3: 'mine', 25: 'mine' }) }));
  const terminal = inTerminal(repo);
  await terminal.see('Hunk 1 of 2', 'stage 3');
  await terminal.press(conflict.takeSecond, 'Hunk 1 of 1');
  await terminal.press(conflict.undo, 'Hunk 1 of 2');
  await terminal.press(conflict.nextHunk, 'Hunk 2 of 2');
  await terminal.press(conflict.takeBoth, 'Hunk 1 of 1');
  await terminal.press(conflict.takeFirst, '1 of 1 resolved');
  expect(repo.show(':f')).toBe(text({ 3: 'up', 25: 'up\nmine' }));
  await terminal.press(everywhere.quit);
  expect(await terminal.exit()).toBe(1);
  expect(terminal.text).toContain('To come back to it');
});

test('the editor opens at the hunk, and edits from another window show up', async () => {
  const repo = stopped();
  const editor = repo.script('../vim', 'echo "$1" > ../line');
  const terminal = inTerminal(repo, ['resolve'], { env: { GIT_EDITOR: editor } });
  await terminal.see('at line 15');
  await terminal.press([conflict.openEditor, conflict.showCause], '+up only');
  expect(repo.read('../line')).toBe('+15\n');
  await terminal.press(everywhere.back, 'at line 15');
  repo.write({ f: 'by hand\n' });
  await terminal.see('You have edited the file');
  await terminal.press([conflict.accept, conflict.continue], 'Done');
  expect(repo.show('topic:f')).toBe('by hand\n');
});

test('git mergetool runs, and abort asks first', async () => {
  const repo = stopped().config({
    'merge.tool': 'own',
    'mergetool.own.cmd': 'cp "$REMOTE" "$MERGED"',
    'mergetool.own.trustExitCode': true,
    'mergetool.keepBackup': false,
  });
  const terminal = inTerminal(repo);
  await terminal.see('Hunk 1');
  await terminal.press(conflict.mergetool, '1 of 1 resolved');
  await terminal.press(conflict.abort, 'Give up the whole replay?');
  await terminal.press(dialog.accept, 'back where you started');
  expect({ head: repo.head(), status: repo.status() }).toEqual({ head: 'topic', status: [] });
});

test('a file past the limit gets whole-file choices', async () => {
  const large = (first) => `${first}\n${'a line of a large file\n'.repeat(100_000)}`;
  const repo = stopped(fork({ f: large('base') }, { f: large('up') }, { f: large('mine') }));
  const terminal = inTerminal(repo);
  await terminal.see('too large');
  await terminal.press(conflict.takeSecond, '1 of 1 resolved');
  expect(repo.rev(':f')).toBe(repo.rev('topic:f'));
});
