import { describe, expect, test } from 'vitest';
import { newRepo, text, tower, withOrigin } from '../support/scenes.ts';

/** Pushes every branch. `forge` is a second clone, in which merges are made. */
function published(repo = tower()) {
  const origin = withOrigin(repo);
  repo.did('git push -qu origin --all');
  return { repo, forge: origin.clone('forge').config({ 'user.email': 'forge@example.com' }) };
}

function squash(forge, branch, into = 'main') {
  forge.did('git fetch -q').on(into).did(`git merge -q --squash origin/${branch}`).commit(`${branch} squashed`, {});
  forge.git('push', '-q', 'origin', into, `:${branch}`);
}

const names = (repo) => Object.keys(repo.branches());

describe('upstream is not taken to contain', () => {
  test.each([
    ['removes a file', { 'scaffold.txt': null }],
    ['removes a line', { f: text({ 5: 'work' }) }],
  ])('a commit made after a squash that %s', (_, undo) => {
    const repo = newRepo().commit('base', { f: text() }).on('a', 'main').commit('scaffold');
    repo.commit('debug', { f: text({ 20: 'debug' }) }).commit('work', { f: text({ 5: 'work', 20: 'debug' }) });
    const { forge } = published(repo);
    const tree = repo.on('b', 'a').commit('undo', undo).on('main').rev('b^{tree}');
    squash(forge, 'a');
    expect(repo.json('sync', '--prune').warnings).toEqual([]);
    expect(names(repo)).toEqual(['b', 'main']);
    expect(repo.log('main..b')).toEqual(['undo']);
    expect(repo.rev('b^{tree}')).toBe(tree);
  });

  test('unpushed commits that cancel each other out', () => {
    const { repo, forge } = published();
    repo.on('d', 'c').commit('try').commit('give up', { 'try.txt': null }).on('main');
    squash(forge, 'c');
    repo.replant('sync', '--prune');
    expect(names(repo)).toEqual(['d', 'main']);
    expect(repo.log('main..d')).toEqual(['try', 'give up']);
  });

  test.each([
    ['at the tip', ''],
    ['beneath another commit', 'git commit -q --allow-empty -m more'],
  ])('an amendment %s that only an unpushed side branch takes back', (_, more) => {
    const { repo, forge } = published(newRepo().commit('base').on('a', 'main').commit('work'));
    squash(forge, 'a');
    repo.commit('work', { 'later.txt': 'later\n' }, '--amend').on('side', 'a').commit('undo', { 'later.txt': null });
    repo.on('a').did(more).replant('sync', '--prune');
    expect(repo.files('a')).toContain('later.txt');
    expect(repo.files('side')).not.toContain('later.txt');
  });

  test('a branch that a pushed child takes back whole', () => {
    const start = newRepo().commit('base').commit('old').on('a', 'main').commit('work');
    const { repo, forge } = published(
      start.on('b', 'a').commit('undo', { 'work.txt': null }).commit('tidy', { 'old.txt': null }),
    );
    forge.on('main').commit('tidy too', { 'old.txt': null }).did('git push -q');
    expect(repo.did('git replant sync --prune').log('main..a')).toEqual(['work']);
  });

  test('a fix that was applied again', () => {
    const repo = newRepo().commit('base', { f: 'old\n' }).on('topic', 'main').commit('fix', { f: 'fixed\n' });
    repo.commit('back out', { f: 'old\n', more: 'more\n' }).commit('fix again', { f: 'fixed\n' });
    const { commits, warnings } = repo
      .on('main')
      .commit('news')
      .did('git cherry-pick topic~2')
      .json('--onto', 'main', 'topic');
    expect(commits.map(({ result }) => result)).toEqual(['upstream', 'picked', 'picked']);
    expect(warnings).toEqual([]);
  });
});

describe('a branch is found merged', () => {
  test('when it was squashed into its parent', () => {
    const { repo, forge } = published();
    squash(forge, 'b', 'a');
    repo.replant('sync', '--prune');
    expect(names(repo)).toEqual(['a', 'c', 'main']);
    expect(repo.log('main..c')).toEqual(['a1', 'a2', 'b squashed', 'c1']);
  });

  test.each([
    ['before', ''],
    ['after', 'git switch -q a; git pull -q; git switch -q c'],
  ])('when its parent has merged it on the remote, %s that merge is pulled', (_, pull) => {
    const { repo, forge } = published();
    forge.on('a').did('git merge -q --no-ff -m joined origin/b; git push -q origin a :b');
    repo.did(pull).replant('sync', '--prune');
    expect(names(repo)).toEqual(['a', 'c', 'main']);
    expect(repo.log('a..c')).toEqual(['c1']);
    expect(repo.contains('c', 'a')).toBe(true);
  });

  test.each(['sync', 'restack'])('when its parent has squashed it and edited it further, after a %s', (command) => {
    const repo = tower().on('a').did('git merge -q --squash b').commit('squashed', {});
    repo.commit('later', { 'b1.txt': 'edited\n' }).did(`git replant ${command}; git replant sync --prune`);
    expect(names(repo)).toEqual(['a', 'c', 'main']);
    expect(repo.log('a..c')).toEqual(['c1']);
  });

  test('when it landed before its own parent', () => {
    const { repo, forge } = published();
    forge.did('git cherry-pick -n origin/a..origin/b').commit('only b', {}).did('git push -q origin main :b');
    repo.replant('sync', '--prune');
    expect(names(repo)).toEqual(['a', 'c', 'main']);
    expect(repo.log('main..c')).toEqual(['a1', 'a2', 'c1']);
  });

  test('with a commit that was only fetched, even once a dry run has pruned the remote branch', () => {
    const { repo, forge } = published();
    forge.on('a').commit('suggestion', { 'a2.txt': 'reworded\n' }).did('git push -q');
    repo.did('git fetch -q');
    squash(forge, 'a');
    repo.did('git replant sync --prune --dry-run --fetch; git replant sync --prune');
    expect(names(repo)).toEqual(['b', 'c', 'main']);
    expect(repo.log('main..b')).toEqual(['b1', 'b2']);
    expect(repo.read('a2.txt')).toBe('reworded\n');
  });

  test.each([
    ['with', ''],
    ['without', 'git config core.logAllRefUpdates false; rm -r .git/logs'],
  ])('after earlier syncs that did not prune, %s reflogs', (_, line) => {
    const { repo, forge } = published();
    squash(forge, 'b', 'a');
    repo.did(line).replant('sync');
    forge.on('main').commit('news').did('git push -q');
    const { branches } = repo.did('git replant sync').json('status');
    expect(branches.find(({ name }) => name === 'b').evidence.merged).toContain('operation 1');
    repo.replant('sync', '--prune');
    expect(names(repo)).toEqual(['a', 'c', 'main']);
  });
});

test.each([
  {
    origin: 'on a branch that is then squashed',
    create: 'git switch -qc fresh c',
    merge: 'git merge -q --squash origin/c; git commit -qm all',
  },
  {
    origin: 'on a branch that is then merged',
    create: 'git switch -qc fresh c',
    merge: 'git merge -q --no-ff -m all origin/c',
  },
  { origin: 'as a backup', create: 'git branch fresh c', merge: 'git merge -q --squash origin/c; git commit -qm all' },
  {
    origin: 'on the trunk, and pushed',
    create: 'git switch -qc fresh main; git push -qu origin fresh',
    merge: 'git merge -q --no-ff -m all origin/c',
  },
])('an empty branch that was made $origin is not pruned', ({ create, merge }) => {
  const { repo, forge } = published();
  repo.did(create).on('main');
  forge.did(`${merge}; git push -q`);
  repo.did('git replant sync --prune; git replant sync --prune');
  expect(names(repo)).toEqual(['fresh', 'main']);
});

describe('a branch that has merged its base', () => {
  /** Two commits conflict with main, each in a hunk of its own, and one merge has resolved both. */
  function caughtUp() {
    const repo = newRepo().commit('base', { f: text() }).on('a', 'main');
    repo.commit('a1', { f: text({ 5: 'mine' }) }).commit('a2', { f: text({ 5: 'mine', 25: 'also mine' }) });
    repo
      .on('main')
      .commit('rival', { f: text({ 5: 'rival', 25: 'also rival' }) })
      .on('a');
    repo.git('merge', '-q', 'main', { code: 1 });
    return repo.commit('catch up', { f: text({ 5: 'agreed', 25: 'also agreed' }) });
  }

  test.each(['sync', '--onto main'])('is left as it is by %s', (command) => {
    const repo = caughtUp().on('b', 'a').commit('b1');
    expect(repo.json(...command.split(' ')).refs).toEqual([]);
  });

  test.each([{}, { 'rerere.enabled': true }])(
    'is offered its resolutions once the base moves on, with %j',
    (settings) => {
      const repo = caughtUp().config(settings).on('main').commit('news').on('a');
      expect(repo.json('--onto', 'main', { code: 1 }).conflicts).toMatchObject([{ state: 'remembered' }]);
      expect(repo.read('f')).toBe(text({ 5: 'agreed', 25: 'also rival' }));
      expect(repo.did('git add f').json('--continue', { code: 1 }).conflicts).toMatchObject([{ state: 'remembered' }]);
      repo.did('git add f; git replant --continue');
      expect(repo.log('main..a')).toEqual(['a1', 'a2']);
      expect(repo.read('f')).toBe(text({ 5: 'agreed', 25: 'also agreed' }));
    },
  );
});

describe('messages match what happened', () => {
  test('nothing is called dropped in a stack that is left aside', () => {
    const repo = newRepo()
      .commit('base', { f: text(), g: text() })
      .on('a', 'main')
      .commit('a1', { g: text({ 5: 'x' }) });
    repo
      .commit('a2', { f: text({ 5: 'mine' }) })
      .on('main')
      .commit('rival', { f: text({ 5: 'rival' }) });
    const { stdout, stderr } = repo.did('git cherry-pick a~1').commit('move', { g: null }).replant('sync', { code: 1 });
    expect(stdout + stderr).not.toMatch(/dropped|already upstream/);
  });

  test.each(['sync', 'restack'])('%s names the parent as the cause of what the parent added', (command) => {
    const repo = tower().on('main').commit('news').on('a').commit('a3', { 'c1.txt': 'rival\n' });
    const [{ hint, cause }] = repo.json(command, '--dry-run', { code: 1 }).conflicts;
    expect(hint.split(',')[0]).toBe('a added c1.txt');
    expect(cause.subject).toBe('a3');
  });

  test('sync names the trunk as the cause of what the trunk added, although the parent has changed too', () => {
    const repo = tower().on('main').commit('news', { 'b1.txt': 'rival\n' }).on('a').commit('a3');
    expect(repo.json('sync', '--dry-run', { code: 1 }).conflicts[0].hint).toMatch(/^main added b1.txt/);
  });

  test('a back-port of a merged topic is told how to name its commits', () => {
    const repo = newRepo()
      .commit('base')
      .did('git branch release/1')
      .commit('unreleased')
      .on('topic', 'main')
      .commit('fix');
    repo.on('main').did('git merge -q --no-ff -m merged topic');
    const { summary, warnings } = repo.json('--advance', 'release/1', 'main..topic');
    expect(summary).not.toContain('Nothing to do');
    expect(repo.did(/git replant .*/.exec(warnings[0])[0]).log('release/1')).toEqual(['base', 'fix']);
  });
});

test.each([
  { change: 'dropped', rewrite: 'git rebase -q --onto HEAD~1 HEAD', filesLeft: ['a1.txt'] },
  {
    change: 'amended',
    rewrite: 'echo better > a2.txt; git commit -qa --amend --no-edit',
    filesLeft: ['a1.txt', 'a2.txt'],
  },
  {
    change: 'reset and made anew',
    rewrite: 'git reset -q HEAD~1; echo better > a2.txt; git add .; git commit -qm anew',
    filesLeft: ['a1.txt', 'a2.txt'],
  },
])('a commit that was $change on a parent before its merge commit leaves the children', ({ rewrite, filesLeft }) => {
  const { repo, forge } = published();
  repo.on('a').did(`${rewrite}; git push -qf`).on('c');
  forge.did('git fetch -q; git merge -q --no-ff -m joined origin/a; git push -q origin main :a');
  repo.replant('sync', '--prune');
  expect(names(repo)).toEqual(['b', 'c', 'main']);
  expect(repo.log('main..c')).toEqual(['b1', 'b2', 'c1']);
  expect(repo.files('c').filter((path) => path.startsWith('a'))).toEqual(filesLeft);
});

test("taking in a colleague's commit does not bring back what the branch has removed since its push", () => {
  const { repo, forge } = published(newRepo().commit('base').on('a', 'main').commit('debug').commit('work'));
  forge.commit('news').did('git push -q');
  repo.commit('no debug', { 'debug.txt': null }).replant('sync');
  forge.on('a').commit('suggestion').did('git push -q');
  repo.replant('sync');
  expect(repo.log('main..a')).toEqual(['debug', 'work', 'no debug', 'suggestion']);
});

test('a new branch with the name of a merged one is not pruned', () => {
  const { repo, forge } = published(newRepo().commit('base').on('a', 'main').commit('work'));
  squash(forge, 'a');
  repo.on('main').did('git replant sync; git branch -qD a; git switch -qc a; git switch -q main');
  expect(names(repo.did('git replant sync --prune'))).toEqual(['a', 'main']);
});

test('a branch whose merge commit was reverted is not pruned, and the advice brings its changes back', () => {
  const { repo, forge } = published();
  forge.did('git merge -q --no-ff -m joined origin/a; git revert -m1 --no-edit HEAD; git push -q origin main :a');
  const { warnings } = repo.on('b').json('sync', '--prune');
  expect(names(repo)).toEqual(['a', 'b', 'c', 'main']);
  expect(repo.files('a')).toContain('a1.txt');
  expect(repo.did(/git cherry-pick .*/.exec(warnings.join())[0]).files('b')).toContain('a1.txt');
});
