/** The user's settings and programs find the same surroundings as under git. */
import { mkdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { clash, fork, stack, text } from '../support/scenes.ts';

describe('includeIf through a symbolic link', () => {
  function linked(settings, repo) {
    repo.write({ '../work': { link: repo.path }, '../work.inc': settings, 'sub/untracked': '' });
    repo.git('config', '--global', 'includeIf.gitdir:~/work/.path', '~/work.inc');
    return repo;
  }

  test.each([
    { place: 'at the root', enter: 'cd ~/work' },
    { place: 'in a subdirectory', enter: 'cd ~/work/sub' },
    { place: 'with GIT_DIR', enter: 'export GIT_DIR=~/work/.git' },
    { place: 'by the real path', enter: 'cd ~/repo' },
  ])("gives git's own committer $place", ({ enter }) => {
    const repo = linked('[user]\nemail = dev@work.example\n', stack());
    const byGit = repo.sh(`${enter}; git commit -q --allow-empty -m probe; git log -1 --format=%ce`);
    expect(repo.sh(`${enter}; git replant -q --onto main; git log -1 --format=%ce`)).toBe(byGit);
  });

  test('reaches a merge with a strategy option', () => {
    const repo = linked('[merge]\nconflictStyle = diff3\n', clash());
    repo.sh('cd ~/work; git replant --onto main -X patience', { code: 1 });
    expect(repo.read('f')).toContain('|||||||');
  });
});

describe('a merge driver', () => {
  function withDriver(command) {
    const base = { f: text(), '.gitattributes': 'f merge=own\n' };
    const repo = fork(base, { f: text({ 1: 'up' }) }, { f: text({ 1: 'mine' }) });
    repo.script('driver', 'echo "${LC_ALL-none} ${LANGUAGE-none} $(head -1 "$2")" > "$1"');
    return repo.config({ 'merge.own.driver': command });
  }

  test.each([
    { env: { LC_ALL: undefined }, seen: 'none none' },
    { env: { LC_ALL: 'C.UTF-8', LANGUAGE: 'de:100%' }, seen: 'C.UTF-8 de:100%' },
  ])("gets the user's locale: $seen", ({ env, seen }) => {
    const repo = withDriver('./driver %A %B');
    repo.replant('--onto', 'main', { env });
    expect(repo.read('f')).toBe(`${seen} mine\n`);
  });

  test.each(['./driver %A %B', `./driver "%A" '%B'`, `: "it's" \\'; ./driver %A %B`])(
    'starts at the root, whatever the temporary directory is called: %s',
    (command) => {
      const repo = withDriver(command);
      const TMPDIR = `${repo.env.TMPDIR}/it's 100% \\ "odd"`;
      mkdirSync(TMPDIR);
      repo.replant('--onto', 'main', { env: { TMPDIR } });
      expect(repo.read('f')).toMatch(/ mine\n$/);
    },
  );
});

test("core.fsmonitor is asked only about the user's own files", () => {
  const repo = clash().write({ readme: 'edited, so that the stop goes to a scratch worktree\n' });
  repo.config({ 'core.fsmonitor': repo.script('../monitor', 'pwd >> ~/asked; exit 1') }).git('status');
  repo.replant('--onto', 'main', '-X', 'patience', { code: 1 });
  repo.replant('resolve', 'f', '--take', 'both');
  repo.replant('--continue');
  expect([...new Set(repo.read('../asked').trim().split('\n'))]).toEqual([repo.path]);
});

test("a reference-transaction hook gets the user's locale", () => {
  const repo = stack();
  repo.script('.git/hooks/reference-transaction', 'echo "$LC_ALL" >> ~/seen');
  repo.replant('--onto', 'main');
  expect([...new Set(repo.read('../seen').trim().split('\n'))]).toEqual([repo.env.LC_ALL]);
});
