import { expect, test } from 'vitest';
import { crashWhenMoving } from '../support/crash.ts';
import { clash, fork, newRepo, stack, stopped, text } from '../support/scenes.ts';

const NAMES = ['skipped', 'assumed', 'both'];
const eachHolding = (edits) => Object.fromEntries(NAMES.map((name) => [name, text(edits, { name })]));

/** Upstream changes three files, in which the user hides edits. A fourth is marked intent-to-add. */
function flaggedWork({ conflicts }) {
  const repo = fork(
    { ...eachHolding({}), f: 'base\n' },
    { ...eachHolding({ 2: 'up' }), f: 'up\n' },
    { [conflicts ? 'f' : 'g']: 'mine\n' },
  );
  return repo
    .did('git update-index --skip-worktree skipped both; git update-index --assume-unchanged assumed both')
    .write({ ...eachHolding({ 20: 'hidden' }), intended: 'intended\n' })
    .did('git add -N intended')
    .config({ 'rebase.autoStash': true });
}

function expectBack(repo, edits) {
  expect(repo.git('ls-files', '-v', ...NAMES).split('\n')).toEqual(['h assumed', 's both', 'S skipped']);
  expect(NAMES.map((name) => repo.read(name))).toEqual(Object.values(eachHolding(edits)));
  expect(repo.status()).toEqual([' A intended']);
  expect(repo.read('intended')).toBe('intended\n');
  expect(repo.git('stash', 'list')).toBe('');
}

test('flags, hidden edits and intent-to-add come back after a replay', () => {
  expectBack(flaggedWork({ conflicts: false }).did('git replant --onto main'), { 2: 'up', 20: 'hidden' });
});

test('flags, hidden edits and intent-to-add come back after a stop and --continue', () => {
  const repo = stopped(flaggedWork({ conflicts: true }));
  repo.did('git gc -q --prune=now; git replant resolve f --take commit; git replant --continue');
  expectBack(repo, { 2: 'up', 20: 'hidden' });
});

test('flags, hidden edits and intent-to-add come back after a stop and --abort', () => {
  expectBack(stopped(flaggedWork({ conflicts: true })).did('git replant --abort'), { 20: 'hidden' });
});

test('the flag of the very file that conflicts comes back', () => {
  const repo = clash().did('git update-index --skip-worktree f').config({ 'rebase.autoStash': true });
  expect(stopped(repo).did('git replant --abort').git('ls-files', '-v', 'f')).toBe('S f');
});

test('a staged version that conflicts stays in the stash, and the rest comes back', () => {
  const repo = stack().write({ f: text({ 2: 'staged' }), 'b1.txt': 'staged too\n' });
  repo.did('git add -u').write({ f: text({ 28: 'on disk' }) });

  const { stderr } = repo.replant('--onto', 'main', '--autostash');

  expect(repo.status()).toEqual([' M f', 'M  b1.txt']);
  expect(repo.read('f')).toBe(text({ 2: 'upstream', 28: 'on disk' }));
  expect(repo.show('stash^2:f')).toBe(text({ 2: 'staged' }));
  expect(repo.sh(/To see it: (.*)/.exec(stderr)[1])).toContain('+staged');
});

test('untracked and ignored files in place of a tracked file come back', () => {
  const repo = stack(newRepo().commit('ignore', { '.gitignore': '*.log\n' })).write({ f: text({ 20: 'mine' }) });
  repo.did('rm b1.txt; mkdir b1.txt; echo notes > b1.txt/notes; echo log > b1.txt/a.log');
  const before = repo.status();

  repo.replant('--onto', 'main', '--autostash');

  expect(repo.status()).toEqual(before);
  expect(repo.sh('cat b1.txt/*')).toBe('log\nnotes\n');
});

test('untracked files in place of a tracked file that upstream changes stay in the stash', () => {
  const repo = stack().did('rm f; mkdir f; echo notes > f/notes');
  expect(repo.replant('--onto', 'main', '--autostash').stderr).toContain('safe in the stash');
  expect(repo.show('stash:f/notes')).toBe('notes\n');
});

test('git stash pop --index restores the staged and unstaged changes of an autostash', () => {
  const repo = stack()
    .did('echo staged > b1.txt; git add b1.txt; echo more >> b1.txt')
    .write({ f: text({ 2: 'mine' }) });
  const before = repo.state();
  repo.did('git replant --onto main --autostash; git replant undo; git stash pop -q --index');
  expect(repo.state()).toBe(before);
});

test.each([
  {
    release: 'this release',
    editJournal: 'true',
    warning: /was finished; .*safe in the stash, because they conflict.* in f.*git stash pop/,
  },
  {
    release: 'an earlier one',
    editJournal: `sed -i.old '1s/,"warnings":\\[.*\\]//' .git/replant/journal`,
    warning: /was finished; .*git stash list/,
  },
])(
  'a recovery says that the changes conflicted and are in the stash list (journal of $release)',
  ({ editJournal, warning }) => {
    const repo = crashWhenMoving(stack().write({ f: text({ 2: 'mine' }) }), 'b');
    repo.replant('--onto', 'main', '--autostash', { code: null });

    expect(repo.did(editJournal).json('status').warnings).toContainEqual(expect.stringMatching(warning));
    expect(repo.show('stash:f')).toBe(text({ 2: 'mine' }));
  },
);

const ORPHAN = 'refs/replant/autostash/worktree-other';

function stoppedElsewhere() {
  const repo = clash().on('main').did('git worktree add -q ../other topic');
  repo.at('../other').write({ readme: 'my work\n' }).replant('--onto', 'main', '--autostash', { code: 1 });
  return repo;
}

test.each([
  ['removed', 'git worktree remove --force ../other'],
  ['deleted', 'rm -r ../other'],
  [
    'replaced by one that has ended a stop of its own',
    `git worktree remove --force ../other; git worktree add -q ../other topic; cd ../other
    git replant --onto main || git replant --abort`,
  ],
])('the doctor moves an autostash to the stash list once its worktree is %s', (_, removal) => {
  const repo = stoppedElsewhere().did(removal);
  expect(repo.replant('doctor', { code: 1 }).stdout).toContain(ORPHAN);

  expect(repo.replant('doctor', '--fix').stderr).toContain('git stash pop');

  expect(repo.git('for-each-ref', ORPHAN)).toBe('');
  expect(repo.json('doctor').findings).toEqual([]);
  expect(repo.did('git stash pop').read('readme')).toBe('my work\n');
});

test.each(['true', 'git worktree lock ../other; mv ../other ../unmounted'])(
  'the doctor leaves the autostash of a stop that waits, after: %s',
  (command) => {
    const repo = stoppedElsewhere().did(command);
    expect(repo.json('doctor', '--fix').findings).toEqual([]);
    expect(repo.git('for-each-ref', ORPHAN)).toContain(ORPHAN);
    expect(repo.git('stash', 'list')).toBe('');
  },
);
