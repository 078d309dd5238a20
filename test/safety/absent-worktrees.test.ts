/** Worktrees whose files are not where git has them on record, or are not this repository's. */
import { expect, test } from 'vitest';
import { fork, newRepo, stopped, clash, text } from '../support/scenes.ts';

const diverged = (repo = newRepo()) => fork({ f: text() }, { f: text({ 2: 'up' }) }, { mine: 'mine\n' }, repo);

/** main is checked out here, and topic in ../linked. */
const withLinked = (flags = '') => diverged().on('main').did(`git worktree add -q ${flags} ../linked topic`);

const REPLAY = ['--onto', 'main', 'topic'];

function expectFollowed(worktree) {
  expect(worktree.contains('topic', 'main')).toBe(true);
  expect(worktree.read('f')).toBe(text({ 2: 'up' }));
  expect(worktree.status()).toEqual([]);
}

test.each(['', '--lock'])("a replay in a copy leaves the original's worktree alone (%s)", (flags) => {
  const original = withLinked(flags);
  const linked = original.at('../linked');
  const before = linked.state();
  const copy = original.copy('copy');
  copy.replant(...REPLAY);
  expect(copy.contains('topic', 'main')).toBe(true);
  expect(linked.state()).toBe(before);
  expect(linked.read('f')).toBe(text());
});

test("an undo in a copy does not change the original's worktree", () => {
  const original = withLinked().did('cd ../linked; echo edit > f; git replant reset --hard HEAD');
  expect(original.copy('copy').refusal('undo')).toContain('belongs to another repository');
  expect(original.read('../linked/f')).toBe(text());
});

test.each([
  {
    absence: 'locked, on an absent disk',
    flags: '--lock',
    takeAway: 'mv ../linked ../away',
    bringBack: 'mv ../away ../linked',
  },
  {
    absence: 'locked, at an empty mount point',
    flags: '--lock',
    takeAway: 'mv ../linked ../away; mkdir ../linked',
    bringBack: 'rmdir ../linked; mv ../away ../linked',
  },
  {
    absence: 'moved by hand',
    flags: '',
    takeAway: 'mv ../linked ../away',
    bringBack: 'cd ../away; git worktree repair; git worktree move . ../linked',
  },
])(
  'a worktree that is $absence is named in a refusal, and is updated once it is back',
  ({ flags, takeAway, bringBack }) => {
    const repo = withLinked(flags).did(takeAway);
    expect(repo.refusal(...REPLAY)).toContain(`topic is checked out in the worktree ${repo.at('../linked').path}`);
    repo.did(bringBack).replant(...REPLAY);
    expectFollowed(repo.at('../linked'));
  },
);

test.each(['', '--lock'])('a deleted worktree blocks until the command in the hint is run (%s)', (flags) => {
  const repo = withLinked(flags).did('rm -rf ../linked');
  const [, wayOut] = /: (git worktree .*)/.exec(repo.refusal(...REPLAY));
  repo.did(wayOut).replant(...REPLAY);
  expect(repo.contains('topic', 'main')).toBe(true);
});

test('the worktree of a repository that was moved blocks until it is repaired', () => {
  const moved = withLinked().did('mv ../repo ../moved').at('../moved');
  const [, repair] = /: (git worktree repair .*)/.exec(moved.refusal(...REPLAY));
  moved.did(repair).replant(...REPLAY);
  expectFollowed(moved.at('../linked'));
});

test('an absent worktree blocks undo, and sync leaves only its stack aside', () => {
  const repo = withLinked('--lock').on('other', 'main~1').commit('other').on('main');
  repo.did('git replant --onto main topic; mv ../linked ../away');
  expect(repo.refusal('undo')).toContain('locked and cannot be reached');
  expect(repo.commit('newer').json('sync', { code: 1 }).outcome).toBe('partial');
  expect(repo.contains('other', 'main')).toBe(true);
  expect(repo.contains('topic', 'main')).toBe(false);
});

test.each(['store.git', 'store/.git'])(
  'a main worktree with its git directory at %s blocks a replay from a linked one',
  (gitDir) => {
    const repo = diverged().did(
      `mkdir ../store; git init -q --separate-git-dir ../${gitDir}; git worktree add -q ../linked main`,
    );
    expect(repo.at('../linked').refusal(...REPLAY)).toContain('topic is checked out in the main worktree');
    repo.replant(...REPLAY);
    expectFollowed(repo);
  },
);

test.each([
  { reason: 'it holds the linked one', prepare: 'echo linked > ../store.git/info/exclude', linkedPath: 'linked' },
  { reason: 'core.worktree names it', prepare: 'git config core.worktree "$PWD"', linkedPath: '../linked' },
  {
    reason: 'its own settings name it',
    prepare: 'git config extensions.worktreeConfig true; git config --worktree core.worktree "$PWD"',
    linkedPath: '../linked',
  },
])('a main worktree with a separate git directory follows when $reason', ({ prepare, linkedPath }) => {
  const repo = diverged().did('git init -q --separate-git-dir ../store.git; mkdir -p ../store.git/info');
  repo
    .did(`${prepare}; git worktree add -q ${linkedPath} main`)
    .at(linkedPath)
    .replant(...REPLAY);
  expectFollowed(repo);
});

test('the HEAD of a bare repository blocks nothing', () => {
  const bare = diverged()
    .clone('bare', '--bare')
    .did('git worktree add -q ../linked main; git -C ../linked sparse-checkout set d');
  bare.at('../linked').replant(...REPLAY);
  expect(bare.contains('topic', 'main')).toBe(true);
});

test('a copy has its own scratch worktree', () => {
  const copy = stopped(clash().write({ readme: 'uncommitted\n' })).copy('copy');
  expect(copy.json('status').worktree).toContain(`${copy.path}/.git/replant/scratch/`);
});
