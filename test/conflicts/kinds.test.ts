import { expect, test } from 'vitest';
import { fork, newRepo, text } from '../support/scenes.ts';

const [A, B] = [text({}, { name: 'alpha' }), text({}, { name: 'beta' })];
const link = (target) => ({ link: target });

/** `outcomes` holds the files that each choice leaves. */
const KINDS = {
  'add/add': { base: {}, upstream: { f: 'up\n' }, change: { f: 'mine\n' }, outcomes: { both: { f: 'up\nmine\n' } } },
  binary: {
    base: { f: '\0base' },
    upstream: { f: '\0up' },
    change: { f: '\0mine' },
    outcomes: { onto: { f: '\0up' }, commit: { f: '\0mine' } },
  },
  symlink: {
    base: { f: link('base') },
    upstream: { f: link('up') },
    change: { f: link('mine') },
    outcomes: { commit: { f: 'mine' } },
  },
  'distinct-types': {
    base: {},
    upstream: { f: link('up') },
    change: { f: 'mine\n' },
    outcomes: { onto: { f: 'up' }, commit: { f: 'mine\n' } },
  },
  'file/directory': {
    base: {},
    upstream: { f: 'up\n' },
    change: { 'f/g': 'mine\n' },
    outcomes: { onto: { f: 'up\n' }, commit: { 'f/g': 'mine\n' } },
  },
  'modify/delete': {
    base: { f: A },
    upstream: { f: null },
    change: { f: B },
    outcomes: { keep: { f: B }, delete: {} },
  },
  'rename/delete': {
    base: { f: A },
    upstream: { f: null, g: A },
    change: { f: null },
    outcomes: { keep: { g: A }, delete: {} },
  },
  'rename/rename': {
    base: { f: A },
    upstream: { f: null, g: A },
    change: { f: null, h: `${A}mine\n` },
    outcomes: { onto: { g: `${A}mine\n` }, commit: { h: `${A}mine\n` } },
  },
  'directory-rename': {
    base: { 'd/f': A },
    upstream: { d: null, 'e/f': A },
    change: { 'd/g': B },
    outcomes: { move: { 'e/f': A, 'e/g': B }, stay: { 'd/g': B, 'e/f': A } },
  },
  'directory-split': {
    base: { 'd/a': A, 'd/b': B },
    upstream: { d: null, 'x/a': A, 'y/b': B },
    change: { 'd/n': 'n\n' },
    outcomes: { stay: { 'd/n': 'n\n', 'x/a': A, 'y/b': B }, 'move-1': { 'x/a': A, 'x/n': 'n\n', 'y/b': B } },
  },
  'directory-collision': {
    base: { 'd/a': A, 'e/b': B },
    upstream: { d: null, e: null, 'x/a': A, 'x/b': B },
    change: { 'd/n': '1\n', 'e/n': '2\n' },
    outcomes: { delete: { 'x/a': A, 'x/b': B } },
  },
  'directory-blocked': {
    base: { 'd/a': A },
    upstream: { d: null, 'e/a': A },
    change: { 'd/n': 'stranded\n', 'e/n': B },
    outcomes: { stay: { 'd/n': 'stranded\n', 'e/a': A, 'e/n': B }, delete: { 'e/a': A, 'e/n': B } },
  },
};

function stagedFiles(repo) {
  const paths = repo
    .git('ls-files')
    .split('\n')
    .filter((path) => path !== 'readme');
  return Object.fromEntries(paths.map((path) => [path, repo.show(`:${path}`)]));
}

test.each(Object.keys(KINDS))('%s: the command of each choice stages the expected files', (kind) => {
  const { base, upstream, change, outcomes } = KINDS[kind];
  const original = fork(base, upstream, change);
  const { conflicts } = original.json('--onto', 'main', { code: 1 });
  expect(conflicts.map((conflict) => conflict.kind)).toEqual([kind]);
  const [{ hint, choices }] = conflicts;
  expect([hint, ...choices.map(({ label }) => label)].join()).not.toMatch(/\b(?:ours|theirs)\b/);
  for (const [id, files] of Object.entries(outcomes)) {
    const repo = original.copy(id).did(choices.find((choice) => choice.id === id).command);
    expect(stagedFiles(repo)).toEqual(files);
    repo.replant('--continue');
    expect(repo.head()).toBe('topic');
    expect(repo.status()).toEqual([]);
    expect(stagedFiles(repo)).toEqual(files);
  }
});

test('two files renamed to one name are explained by their old names', () => {
  const repo = fork({ a: A, b: B }, { a: null, c: A }, { b: null, c: B });
  expect(repo.json('--onto', 'main', '--dry-run', { code: 1 }).conflicts[0].hint).toMatch(
    /main renamed a to c, and .* renamed b to c/,
  );
});

test('merge.directoryRenames=true moves the file with no stop', () => {
  const { base, upstream, change } = KINDS['directory-rename'];
  const repo = fork(base, upstream, change).config({ 'merge.directoryRenames': true });
  expect(repo.did('git replant --onto main').files('topic')).toEqual(['e/f', 'e/g', 'readme']);
});

test('a file that both sides added, only one as an executable, gets the mode that is chosen', () => {
  const original = fork({}, { f: A }, { f: A }).did('chmod +x f; git commit -qa --amend --no-edit');
  const [{ kind, hint, choices }] = original.json('--onto', 'main', { code: 1 }).conflicts;
  expect(kind).toBe('mode');
  expect(hint).toMatch(/same content on both sides, but is an ordinary file in main and an executable file in/);

  const modeAfter = ({ id, command }) =>
    original.copy(id).did(`${command}; git replant --continue`).git('ls-tree', '--format=%(objectmode)', 'topic', 'f');
  expect(Object.fromEntries(choices.map((choice) => [choice.id, modeAfter(choice)]))).toEqual({
    onto: '100644',
    commit: '100755',
  });
});

/** Puts a git on the path that gives conflicts of content a type which no git has today. */
function withNewerGit(repo) {
  const git = repo.sh('command -v git').trim();
  const rename = String.raw`BEGIN { $/ = "\0"; $| = 1 } s/^CONFLICT \(contents\)/CONFLICT (novel)/`;
  repo.script(
    '../bin/git',
    `case " $* " in *" merge-tree "*--stdin*) "${git}" "$@" | perl -pe '${rename}' ;; *) exec "${git}" "$@" ;; esac`,
  );
  return repo;
}

test("a kind that only a newer git knows is reported with git's message, and either side can be taken", () => {
  const original = withNewerGit(fork({ f: 'base\n' }, { f: 'up\n' }, { f: 'mine\n' }));
  const [{ kind, hint, choices }] = original.json('--onto', 'main', { code: 1 }).conflicts;
  expect({ kind, hint, choices: choices.map(({ id }) => id) }).toEqual({
    kind: 'unknown',
    hint: expect.stringMatching(/^git reports: .*Merge conflict in f/),
    choices: ['keep', 'onto', 'commit'],
  });

  const fileAfter = (id) =>
    original.copy(id).did(`git replant resolve f --take ${id}; git replant --continue`).show('topic:f');
  expect({ onto: fileAfter('onto'), commit: fileAfter('commit') }).toEqual({ onto: 'up\n', commit: 'mine\n' });
});

/** main has the submodule at its branch left, and topic at right. Each of `joins` is a merge of the two. */
function submoduleFork(...joins) {
  const repo = newRepo().did('git init -q sub');
  const sub = repo.at('sub').commit('start').on('left', 'main').commit('left').on('right', 'main').commit('right');
  for (const name of joins) sub.on(name, 'left').git('merge', '-q', '-m', name, 'right');
  sub.on('main');
  repo.commit('base').on('topic', 'main').did('git -C sub switch -q right').commit('change');
  repo.on('main').did('git -C sub switch -q left').commit('up').on('topic');
  return { repo, sub };
}

test('a submodule gets the commit that contains both sides', () => {
  const { repo, sub } = submoduleFork('joined');
  const [{ kind, choices }] = repo.json('--onto', 'main', { code: 1 }).conflicts;
  expect(kind).toBe('submodule');
  expect(choices.map(({ id }) => id)).toEqual(['onto', 'commit', 'suggested']);
  repo.did('git replant resolve sub --take suggested; git replant --continue');
  expect(repo.rev('topic:sub')).toBe(sub.rev('joined'));
});

test('where several commits of a submodule contain both sides, each is offered and none is suggested', () => {
  const { repo, sub } = submoduleFork('one', 'other');
  sub.on('later', 'one').commit('later');
  const [one, other] = ['one', 'other'].map((name) => sub.rev(name).slice(0, 7));

  const [{ hint, choices }] = repo.json('--onto', 'main', { code: 1 }).conflicts;
  expect(hint).toContain('each contain both');
  expect(choices.map(({ id }) => id).sort()).toEqual(['onto', 'commit', one, other].sort());

  repo.did(`git replant resolve sub --take ${other}; git replant --continue`);
  expect(repo.rev('topic:sub')).toBe(sub.rev('other'));
});

test('a submodule that is not checked out offers the two sides, and says how to get more', () => {
  const { repo, sub } = submoduleFork('joined');
  const right = sub.rev('right');
  repo.did('rm -rf sub; mkdir sub');

  const [{ kind, hint, choices }] = repo.json('--onto', 'main', { code: 1 }).conflicts;
  expect({ kind, hint, choices: choices.map(({ id }) => id) }).toEqual({
    kind: 'submodule',
    hint: expect.stringMatching(/not checked out.*git submodule update --init -- sub/),
    choices: ['onto', 'commit'],
  });

  repo.did('git replant resolve sub --take commit; git replant --continue');
  expect(repo.rev('topic:sub')).toBe(right);
  expect(repo.contains('topic', 'main')).toBe(true);
});

test('each hunk names the upstream commit that it collides with', () => {
  const repo = fork({ f: text() }, { f: text({ 3: 'first' }) }, { f: text({ 3: 'mine', 25: 'mine' }) });
  repo
    .on('main')
    .commit('second', { f: text({ 3: 'first', 25: 'second' }) })
    .on('topic');
  const [{ hunks }] = repo.json('--onto', 'main', { code: 1 }).conflicts;
  expect(hunks.map(({ cause }) => `${cause.subject} by ${cause.author}`)).toEqual(['up by Dev', 'second by Dev']);
});
