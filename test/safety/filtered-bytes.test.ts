/** Bytes that a clean filter or a line-ending rule keeps out of git's objects. */
import { describe, expect, test } from 'vitest';
import { crashWhenMoving } from '../support/crash.ts';
import { fork, newRepo, text } from '../support/scenes.ts';

const OUTPUT = 'OUTPUT of a long run\n';

function stripping(driver = 'strip') {
  return newRepo()
    .write({ '.git/info/attributes': `*.nb filter=${driver}\n` })
    .config({ [`filter.${driver}.clean`]: 'sed /OUTPUT/d', [`filter.${driver}.smudge`]: 'cat' });
}

/** Upstream changes moved.nb and leaves still.nb. */
function notebooks(repo, { conflicts = false } = {}) {
  return fork(
    { 'moved.nb': text(), 'still.nb': text(), f: 'base\n' },
    { 'moved.nb': text({ 2: 'up' }), f: 'up\n' },
    { [conflicts ? 'f' : 'g']: 'mine\n' },
    repo,
  );
}

function savedBytes(repo, said) {
  const [, command] = /exact bytes were saved. To see them: (.*)/.exec(said);
  return repo.sh(`git gc -q --prune=now; ${command}`);
}

describe.each([
  { conversion: 'a clean filter', start: stripping, bytes: text({ 20: 'mine' }) + OUTPUT },
  { conversion: 'a clean filter, and no other edit', start: stripping, bytes: text() + OUTPUT },
  {
    conversion: 'core.autocrlf',
    start: () => newRepo().config({ 'core.autocrlf': true }),
    bytes: text({ 20: 'mine' }),
  },
])('an autostash under $conversion', ({ start, bytes }) => {
  const edited = (how) => notebooks(start(), how).write({ 'moved.nb': bytes, 'still.nb': bytes });
  const waiting = () => {
    const repo = edited({ conflicts: true });
    expect(repo.replant('--onto', 'main', '--autostash', { code: 1 }).stderr).not.toContain('saved');
    return repo.did('git reflog expire --expire=now --all; git gc -q --prune=now');
  };
  const expectMerged = (repo, { stderr }) => {
    expect(repo.read('still.nb')).toBe(bytes);
    expect(savedBytes(repo, stderr)).toBe(bytes);
    expect(repo.read('moved.nb').split(/\r?\n/)[1]).toBe('up');
    expect(stderr).not.toContain('still.nb');
  };

  test('gives back the file that was left alone, and saves the one that was merged', () => {
    const repo = edited();
    expectMerged(repo, repo.replant('--onto', 'main', '--autostash'));
  });

  test('gives back one file and saves the other after --continue', () => {
    const repo = waiting().did('git replant resolve f --take commit');
    expectMerged(repo, repo.replant('--continue'));
  });

  test('gives back one file and saves the other after a crash', () => {
    const repo = crashWhenMoving(edited(), 'topic');
    repo.replant('--onto', 'main', '--autostash', { code: null });
    expectMerged(repo, repo.replant('status'));
  });

  test('gives back both after --abort', () => {
    const repo = waiting();
    const { stderr } = repo.replant('--abort');
    expect(repo.read('moved.nb')).toBe(bytes);
    expect(repo.read('still.nb')).toBe(bytes);
    expect(stderr).toBe('');
  });
});

test('a stash that conflicts is one that git can apply, and its exact bytes are saved', () => {
  const repo = notebooks(stripping()).write({ 'moved.nb': text({ 2: 'mine' }) + OUTPUT });
  const { stderr } = repo.replant('--onto', 'main', '--autostash');
  expect(savedBytes(repo, stderr)).toBe(text({ 2: 'mine' }) + OUTPUT);
  expect(repo.did('git replant undo; git stash pop --index').read('moved.nb')).toBe(text({ 2: 'mine' }));
});

describe('a file that git calls unchanged, with bytes that its filter strips', () => {
  const BYTES = text() + OUTPUT;
  const addOutput = (repo, name = 'moved.nb') => repo.write({ [name]: BYTES }).did(`git add ${name}`);

  test('comes back with the undo of reset --hard, and goes again with redo', () => {
    const repo = addOutput(notebooks(stripping())).did('git replant reset --hard main; git gc -q --prune=now');
    expect(repo.read('moved.nb')).toBe(text({ 2: 'up' }));
    expect(repo.did('git replant undo').read('moved.nb')).toBe(BYTES);
    expect(repo.status()).toEqual([]);
    expect(repo.did('git replant redo').read('moved.nb')).toBe(text({ 2: 'up' }));
    expect(repo.status()).toEqual([]);
  });

  test.each(['--onto main', 'reset --keep main'])('is saved before %s overwrites it', (command) => {
    const repo = addOutput(addOutput(notebooks(stripping())), 'still.nb');
    const { stderr } = repo.replant(...command.split(' '));
    expect(savedBytes(repo, stderr)).toBe(BYTES);
    expect(repo.read('still.nb')).toBe(BYTES);
    expect(repo.read('moved.nb')).toBe(text({ 2: 'up' }));
    expect(repo.status()).toEqual([]);
  });

  test('is saved before it is removed from another worktree', () => {
    const repo = fork({ 'moved.nb': text() }, { 'moved.nb': null }, { g: 'mine\n' }, stripping()).on('main');
    const other = addOutput(repo.did('git worktree add -q ../other topic').at('../other'));
    const { stderr } = repo.replant('--onto', 'main', 'topic');
    expect(savedBytes(repo, stderr)).toBe(BYTES);
    expect(other.has('moved.nb')).toBe(false);
  });

  test('is saved before its scratch worktree is removed', () => {
    const repo = notebooks(stripping(), { conflicts: true }).write({ readme: 'edited\n' });
    addOutput(repo.at(repo.json('--onto', 'main', { code: 1 }).worktree), 'still.nb');
    const [, command] = /To bring them back: (.*)/.exec(repo.replant('--abort').stderr);
    expect(repo.did(command).read('still.nb')).toBe(BYTES);
  });

  test('is as it was after a failure', () => {
    const repo = fork({ 'moved.nb': text() }, { 'moved.nb': 'up\n', 'z.bad': 'new\n' }, { g: 'mine\n' }, stripping());
    repo.did('echo "*.bad filter=bad" >> .git/info/attributes');
    addOutput(repo.config({ 'filter.bad.smudge': 'false', 'filter.bad.required': true })).refusal('--onto', 'main');
    expect(repo.read('moved.nb')).toBe(BYTES);
  });

  test('is not stored where the filter is Git LFS', () => {
    const repo = addOutput(notebooks(stripping('lfs')));
    const oid = repo.git('hash-object', '--no-filters', 'moved.nb');
    expect(repo.replant('--onto', 'main').stderr).toBe('');
    repo.git('cat-file', '-e', oid, { code: 1 });
  });
});

test('a filter that loses nothing has nothing saved', () => {
  const rot13 = 'tr a-z n-za-m';
  const repo = notebooks(stripping().config({ 'filter.strip.clean': rot13, 'filter.strip.smudge': rot13 }));
  expect(repo.replant('--onto', 'main').stderr).toBe('');
  expect(repo.json('history').operations).toHaveLength(1);
});

test('no attribute is looked up where no filter but Git LFS is configured', () => {
  const repo = notebooks(stripping('lfs'));
  repo.replant('reset', '--hard', 'main', { env: { GIT_TRACE: repo.at('../trace').path } });
  expect(repo.read('../trace')).not.toContain('check-attr');
});

describe('a crash in the middle of a switch', () => {
  function crashed(prepare) {
    const repo = stripping().did('echo "*.slow filter=slow" >> .git/info/attributes');
    const base = { 'moved.nb': text(), 'other.nb': text() };
    fork(base, { 'moved.nb': text({ 2: 'up' }), 'other.nb': 'up\n', 'z.slow': 'new\n' }, { g: 'mine\n' }, repo);
    const kill = 'kill -9 $(ls .git/replant/locks | cut -d_ -f1)';
    const filter = repo.script('../filter', `if rm ../armed 2> /dev/null; then ${kill}; fi; cat`);
    prepare(repo.config({ 'filter.slow.smudge': filter }).write({ '../armed': '' }));
    repo.replant('--onto', 'main', '--autostash', { code: null });
    return repo.did('while [ -e .git/index.lock ]; do sleep 0.05; done');
  }

  test('is rolled back to the exact bytes, of changed and unchanged files', () => {
    const files = { 'moved.nb': text({ 20: 'mine' }) + OUTPUT, 'other.nb': text() + OUTPUT };
    const repo = crashed((each) => each.write(files).did('git add other.nb'));
    expect(repo.replant('status').stderr).toContain('rolled back; nothing of it remains');
    expect(Object.keys(files).map((name) => repo.read(name))).toEqual(Object.values(files));
  });

  test('is rolled back without losing bytes that were added since', () => {
    const repo = crashed(() => undefined).write({ 'other.nb': `up\n${OUTPUT}` });
    const [, command] = /To bring them back: (.*)/.exec(repo.replant('status').stderr);
    expect(repo.did(command).read('other.nb')).toBe(`up\n${OUTPUT}`);
  });
});
