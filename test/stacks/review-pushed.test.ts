import { expect, test } from 'vitest';
import { reviewPushed } from '../../src/app/queries/review-pushed.ts';
import { inSession, newRepo, text, withOrigin } from '../support/scenes.ts';

/** main: base. a: a1, a2. b on a: b1, which edits line 15 of f, and b2. All are pushed, and b is checked out. */
function pushedPair() {
  const repo = newRepo().commit('base', { f: text() }).on('a', 'main').commit('a1').commit('a2');
  repo
    .on('b', 'a')
    .commit('b1', { f: text({ 15: 'mine' }) })
    .commit('b2');
  return { repo, origin: withOrigin(repo) };
}

function moveTrunk(repo, files = { 'news.txt': 'news\n' }) {
  repo.on('main').commit('news', files).git('push', '-q', 'origin', 'main');
  repo.on('b');
}

/** By branch: its state, its commits as "<change> <subject>", and the files of its patch. */
async function reviewed(repo, ...names) {
  const { sincePush } = await inSession(repo, (session) => reviewPushed(session, names));
  const entries = sincePush.map((each) => [
    each.branch,
    {
      ...each,
      commits: each.commits.map(({ change, subject }) => `${change} ${subject}`),
      files: [...each.patch.matchAll(/^diff --git a\/(\S+)/gm)].map(([, path]) => path),
    },
  ]);
  return Object.fromEntries(entries);
}

const ONLY_REPLAYED = { state: 'replayed', commits: [], patch: '' };

test('a fix shows under its own branch, upstream shows nowhere, and nothing is written', async () => {
  const { repo } = pushedPair();
  repo.on('c', 'b').commit('c1').on('b');
  expect(await reviewed(repo)).toMatchObject({
    a: { state: 'unchanged' },
    b: { state: 'unchanged' },
    c: { state: 'new', pushed: null, commits: ['added c1'], files: ['c1.txt'] },
  });

  repo.write({ 'a2.txt': 'fixed\n' }).did('git add a2.txt').replant('amend', 'a');
  moveTrunk(repo, { f: text({ 2: 'upstream' }) });
  repo.replant('sync');
  const stored = () => repo.sh('find .git -type f -exec cksum {} + | sort');
  const before = stored();
  expect(await reviewed(repo)).toMatchObject({
    a: { state: 'changed', commits: ['edited a2'], files: ['a2.txt'] },
    b: ONLY_REPLAYED,
  });
  expect(stored()).toBe(before);
});

test('commits that were added, dropped and reworded are named', async () => {
  const { repo } = pushedPair();
  repo.did('git rebase -q --onto a b~ b && git commit -q --amend -m "b2, better said"').commit('b3');
  expect(await reviewed(repo, 'b')).toEqual({
    b: expect.objectContaining({
      commits: ['dropped b1', 'reworded b2, better said', 'added b3'],
      files: ['b3.txt', 'f'],
    }),
  });
});

test.each([
  { how: 'as it was pushed', isFixedFirst: false },
  { how: 'after a fix that its child never pushed', isFixedFirst: true },
])('a parent that was squash-merged $how and pruned is no change to its child', async ({ isFixedFirst }) => {
  const { repo } = pushedPair();
  if (isFixedFirst) repo.on('a').commit('reworked', { 'a1.txt': 'other\n', 'a2.txt': 'other\n' }, '--amend');
  repo.on('main').did('git merge -q --squash a && git commit -qm squashed && git push -q origin main :a');
  repo.on('b').replant('sync', '--prune');
  expect(repo.log('main..b')).toEqual(['b1', 'b2']);
  expect(await reviewed(repo)).toEqual({ b: expect.objectContaining(ONLY_REPLAYED) });
});

test('reordering changes neither branch', async () => {
  const { repo } = pushedPair();
  repo.replant('move', 'b', '--below', 'a');
  expect(await reviewed(repo)).toMatchObject({ a: ONLY_REPLAYED, b: ONLY_REPLAYED });
});

test('a commit that the parent dropped is no change to its child', async () => {
  const { repo } = pushedPair();
  repo.replant('drop', 'a');
  repo.git('push', '-qf', 'origin', 'a');
  expect(await reviewed(repo)).toMatchObject({ a: { state: 'unchanged' }, b: ONLY_REPLAYED });
});

test('a conflict that was resolved in between shows as its resolution', async () => {
  const { repo } = pushedPair();
  moveTrunk(repo, { f: text({ 2: 'far away', 15: 'up' }) });
  repo.replant('sync', '--resolve', { code: 1 });
  repo.write({ f: text({ 2: 'far away', 15: 'settled' }) }).did('git add f');
  repo.replant('--continue');
  const { a, b } = await reviewed(repo);
  expect(a).toMatchObject(ONLY_REPLAYED);
  expect(b.conflicts).toEqual(['f']);
  expect(b.patch).toMatch(/^-<{7} the base now\n-up\n-={7}\n-mine\n->{7} the last push\n\+settled$/m);
  expect(b.patch).not.toContain('far away');
});

test('merging the parent and the trunk is no change, also where the parent lacks that trunk', async () => {
  const { repo } = pushedPair();
  repo.on('a').commit('a3');
  moveTrunk(repo);
  repo.did('git merge -q --no-edit a && git merge -q --no-edit main');
  expect(await reviewed(repo)).toMatchObject({ a: { commits: ['added a3'], files: ['a3.txt'] }, b: ONLY_REPLAYED });

  repo.did('git push -q origin a b').on('a').commit('a4').on('b').did('git merge -q --no-edit a').commit('b3');
  expect((await reviewed(repo)).b).toMatchObject({ commits: ['added b3'], files: ['b3.txt'] });
});

test("a colleague's commit is not shown as dropped", async () => {
  const { repo, origin } = pushedPair();
  const pushed = repo.rev('b');
  origin.clone('colleague').on('b').commit('by a colleague').git('push', '-q');
  repo.commit('b3').git('fetch', '-q', 'origin');
  const expected = { pushed, unseen: 1, commits: ['added b3'], files: ['b3.txt'] };
  expect((await reviewed(repo)).b).toMatchObject(expected);
  repo.write({ '.git/logs/refs/remotes': null });
  expect((await reviewed(repo)).b).toMatchObject(expected);
});

test('the text keeps odd bytes inert, the JSON keeps them whole, and a protected branch is refused', () => {
  const { repo } = pushedPair();
  repo.commit('red \x1b[31m', { 'caf\udce9': 'bell \x07 \udcff\n' });
  const { stdout } = repo.replant('review', '--pushed');
  expect(stdout).toContain('a: unchanged since its last push');
  expect(stdout).toMatch(/added +\w+ red \\033\[31m/);
  expect(stdout).toContain('+bell \\007 \\377');
  expect(repo.json('review', '--pushed', 'b').sincePush[0].patch).toContain('+bell \x07 \udcff');
  expect(repo.refusal('review', '--pushed', 'main')).toContain('main is protected');
  repo.replant('review', 'a', 'b', { code: 129 });
});
