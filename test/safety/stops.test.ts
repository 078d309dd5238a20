import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { clash, stack, stopped, text } from '../support/scenes.ts';

test('a stop survives git gc, and a commit made by hand is accepted', () => {
  const repo = stopped().did(
    'git gc -q --prune=now; echo resolved > f; git commit -qam "by hand"; git replant --continue',
  );
  expect(repo.log('main..topic')).toEqual(['by hand', 'after']);
  expect(repo.head()).toBe('topic');
});

test('after git reset --hard at a stop, --continue refuses and --restage stages the conflict again', () => {
  const repo = stopped().did('git reset -q --hard');
  expect(repo.refusal('--continue')).toContain('--restage');
  repo.replant('--restage', { code: 1 });
  expect(repo.status()).toEqual(['UU f']);
});

test('--quit forgets the stop, and touches no file', () => {
  const repo = stopped();
  const state = repo.state();
  repo.replant('--quit');
  expect(repo.state()).toBe(state);
  expect(repo.has('.git/CHERRY_PICK_HEAD')).toBe(false);
});

test('a branch that moves during a stop is not overwritten, and --include-new replays its new commits', () => {
  const repo = stopped().did('git replant resolve f --take commit; git worktree add -q ../other topic');
  const other = repo.at('../other').commit('meanwhile');
  expect(other.refusal('--onto', 'main')).toContain('part of a stopped replay');
  expect(repo.refusal('--continue')).toContain('--include-new');
  repo.replant('--continue', '--include-new');
  expect(repo.log('main..topic')).toEqual(['change', 'after', 'meanwhile']);
  expect(other.status()).toEqual([]);
});

test.each([
  { content: '{"version":1,"tit', message: 'is damaged' },
  { content: '{"version":99}', message: 'newer git-replant' },
])(
  'a state file holding $content gets a clear message, and --abort restores the starting state',
  ({ content, message }) => {
    const repo = clash().write({ readme: 'uncommitted\n' });
    const state = repo.state();
    stopped(repo.config({ 'rebase.autoStash': true })).write({ '.git/replant/stop.json': content });
    expect(repo.refusal('--continue')).toContain(message);
    repo.replant('--abort');
    expect(repo.state()).toBe(state);
  },
);

test('the lock of a running process blocks a replay, and the lock of one that has exited does not', () => {
  const repo = stack();
  const lock = (pid) => `.git/replant/locks/${pid}_-_x_${encodeURIComponent(hostname())}`;
  expect(repo.write({ [lock(process.pid)]: '' }).refusal('--onto', 'main')).toContain('another git-replant');
  repo.write({ [lock(process.pid)]: null, [lock(repo.sh('echo $$').trim())]: '' }).replant('--onto', 'main');
  expect(repo.contains('b', 'main')).toBe(true);
});

test.each([
  ['a dirty worktree', () => clash().write({ f: text({ 15: 'mine', 28: 'mine only' }), readme: 'uncommitted\n' })],
  ['a bare repository', () => clash().clone('bare', '--bare')],
])('%s stops in a scratch worktree, which is removed afterwards', (_, build) => {
  const repo = build();
  const state = repo.state();
  const scratch = repo.at(repo.json('--onto', 'main', 'topic', { code: 1 }).worktree);
  expect(repo.state()).toBe(state);
  expect(scratch.status()).toEqual(['UU f']);
  scratch.did('git replant resolve f --take onto; git replant --continue');
  expect(repo.log('main..topic')).toEqual(['change', 'after']);
  expect(scratch.has('.')).toBe(false);
});

const expireAndPrune = (repo, option = '--expire=now') =>
  repo.did(`git reflog expire ${option} --all; git gc -q --prune=now`);

test.each(['--expire=now', '--expire-unreachable=now'])(
  'a stop can be continued or aborted after git reflog expire %s',
  (option) => {
    // side is replayed before the stop, and nothing but the stop knows of its new commit.
    const repo = clash().on('side', 'main~1').commit('side').on('topic');
    const before = repo.state();
    repo.replant('--onto', 'main', '^main', 'side', 'topic', { code: 1 });
    const givenUp = expireAndPrune(repo, option).copy('given-up').did('git replant --abort');
    repo.did('git replant resolve f --take commit; git replant --continue');
    expect(givenUp.state()).toBe(before);
    expect(repo.log('main..topic')).toEqual(['change', 'after']);
    expect(repo.log('main..side')).toEqual(['side']);
    expect(givenUp.git('for-each-ref', 'refs/replant')).toBe('');
    expect(repo.git('for-each-ref', 'refs/replant')).toBe('');
  },
);

const commitByHand = (place) => place.commit('resolved', { f: 'resolved\n' }).commit('extra');

test.each(
  ['--skip', '--restage', '--abort', '--quit'].flatMap((flag) => [
    { flag, where: 'at the stop', uncommitted: {}, afterwards: 'true' },
    { flag, where: 'in a scratch worktree', uncommitted: { readme: 'uncommitted\n' }, afterwards: 'true' },
    { flag, where: 'before going elsewhere', uncommitted: {}, afterwards: 'git switch -q main' },
  ]),
)('$flag names the commits made $where, and its command restores them', ({ flag, uncommitted, afterwards }) => {
  const repo = clash().write(uncommitted);
  const place = commitByHand(repo.at(repo.json('--onto', 'main', { code: 1 }).worktree));
  const first = place.rev('HEAD~1');
  const second = place.rev('HEAD');
  place.did(afterwards);

  const { stderr } = repo.replant(flag, { code: flag === '--restage' ? 1 : 0 });
  expect(stderr).toContain(`${first.slice(0, 7)} "resolved" and ${second.slice(0, 7)} "extra"`);
  const [, command, name] = /To get them back: (git branch (\S+) .*)/.exec(stderr);
  repo.did(`git reflog expire --expire=now HEAD; git gc -q --prune=now; ${command}`);
  expect(repo.rev(name)).toBe(second);
});

test('commits that the user amended or put on a branch draw no warning', () => {
  const repo = commitByHand(stopped()).did('git commit -q --amend -m amended; git branch kept');
  expect(repo.replant('--skip').stderr).not.toContain('on no branch');
});

test('--abort names what was committed at an earlier stop', () => {
  const repo = stopped(clash().commit('again', { f: text({ 15: 'again' }) }));
  commitByHand(repo).replant('--continue', { code: 1 });
  expect(repo.replant('--abort').stderr).toMatch(/earlier stop is on no branch: \w+ "extra"/);
});

test('--continue refuses an edit that is not staged, and takes it once it is', () => {
  const repo = stopped().did('echo staged > f; git add f; echo "second thoughts" > f');
  const before = repo.state();

  expect(repo.replant('--continue', { code: 1 }).stderr).toContain('not staged: your changes to f');
  expect(repo.state()).toBe(before);

  repo.did('git add f; git replant --continue');
  expect(repo.show('topic:f')).toBe('second thoughts\n');
});
