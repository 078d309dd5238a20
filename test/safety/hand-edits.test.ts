/** What the user does by hand to a conflicted file is neither lost nor taken for a resolution. */
import { describe, expect, test } from 'vitest';
import { fork, inTerminal, text } from '../support/scenes.ts';
import { conflict, everywhere, typing } from '../support/steps.ts';

const sides = (name) => ({ f: text({ 3: name, 25: name }) });
const twoHunks = () => fork({ f: text() }, sides('up'), sides('mine'));

describe.each([
  { by: 'a replay', start: 'git replant --onto main' },
  { by: 'git pull', start: 'git pull --no-rebase . main' },
])('at a stop of $by', ({ start }) => {
  const stopped = (repo = twoHunks()) => repo.did(`${start} || true`);

  test.each([
    { damage: 'one closing marker', edit: "sed -i '0,/^>>>>>>>/{/^>>>>>>>/d}' f" },
    { damage: 'the markers between two hunks', edit: "sed -i '4,/^<<<<<<</{/^[<>]\\{7\\}/d}' f" },
    {
      damage: 'an opening marker of git checkout -m',
      edit: "git checkout -qm f; sed -i '0,/^<<<<<<</{/^<<<<<<</d}' f",
    },
  ])('taking a side after deleting $damage drops no clean line, and stages no marker', ({ edit }) => {
    const repo = stopped().did(edit);
    repo.replant('resolve', 'f', '--take', 'onto', { code: null });
    expect(repo.read('f')).toContain('line 15');
    const isStaged = repo.git('ls-files', '-u') === '';
    expect(isStaged && /^[<=>]{7}/m.test(repo.read('f'))).toBe(false);
  });

  test('--continue refuses a file that has only its closing markers left', () => {
    const repo = stopped().did("sed -i '/^<<<<<<</d' f; git add f");
    expect(repo.replant('--continue', { code: 1 }).stderr).toContain('conflict markers are still in f');
  });

  test('a version that only the index holds is saved', () => {
    const repo = stopped().did(
      'git replant resolve f --take onto; cp f ../copy; echo only >> f; git add f; cp ../copy f',
    );
    const { warnings } = repo.json('resolve', 'f', '--hunk', '1', '--take', 'commit');
    const restore = /had staged for f was saved too: (.*)/.exec(warnings.join('\n'))[1];
    expect(repo.did(restore).read('f')).toMatch(/only\n$/);
  });

  test('a mode that was set by hand stays', () => {
    const repo = stopped().did('chmod +x f; git replant resolve f --take onto');
    expect(repo.git('ls-files', '-s', 'f')).toMatch(/^100755/);
  });

  test('hunks are decided one by one in a file that is UTF-16 on disk', () => {
    const repo = twoHunks().write({ '.git/info/attributes': 'f working-tree-encoding=UTF-16LE-BOM\n' });
    stopped(repo.did('rm f; git checkout -q f'));
    repo.did('git replant resolve f --hunk 1 --take onto');
    expect(repo.status()).toEqual(['UU f']);
    repo.did('git replant resolve f --hunk 2 --take both');
    expect(repo.show(':f')).toMatch(/line 2 of this text\n(up|mine)\n[^]*\n(up\nmine|mine\nup)\nline 26/);
  });
});

test("--abort of git's rebase names a commit that was made at the stop", () => {
  const repo = twoHunks().did('git rebase main || true; git replant resolve f --take commit; git commit -qm precious');
  expect(repo.json('--abort').warnings).toEqual([expect.stringMatching(/"precious".*To get it back/)]);
});

test('typed text is saved when the conflict has been given up in another window', async () => {
  const repo = twoHunks().did('git merge main || true');
  const terminal = inTerminal(repo);
  await terminal.see('hunk 1/2');
  await terminal.press([conflict.type, 'typed-'], 'typed-');
  repo.git('merge', '--abort');
  await terminal.press(typing.done);
  await terminal.exit();
  expect(repo.did(repo.json('history').operations[0].restore).read('f')).toContain('typed-');
});

test('an edit from another window that typing replaces is saved and named', async () => {
  const repo = twoHunks().did('git merge main || true');
  const terminal = inTerminal(repo);
  await terminal.see('hunk 1/2');
  await terminal.press([conflict.type, 'typed-'], 'typed-');
  repo.did('echo outside >> f');
  await terminal.press(everywhere.interrupt);
  await terminal.exit();
  expect(terminal.raw).toContain('your edits to f were saved');
});
