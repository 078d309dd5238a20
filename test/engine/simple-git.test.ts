import { join } from 'node:path';
import { simpleGit } from 'simple-git';
import { expect, test } from 'vitest';
import { Config } from '../../src/git/config.ts';
import { Git } from '../../src/git/process.ts';
import { discoverRepository } from '../../src/git/repository.ts';
import { localChanges } from '../../src/git/status.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { newRepo } from '../support/scenes.ts';

const LATIN_1 = 'caf\udce9';

test.each([
  { name: 'plain values', config: '[t]\nk = one\nk = two', expected: ['one', 'two'] },
  { name: 'an empty value', config: '[t]\nk =', expected: [''] },
  { name: 'spaces around a value', config: '[t]\nk = " padded "', expected: [' padded '] },
  { name: 'a value of several lines', config: '[t]\nk = "\\none\\ntwo\\n"', expected: ['\none\ntwo\n'] },
  { name: 'a key with no value', config: '[t]\nk = no\nk', expected: ['no', 'true'] },
  { name: 'a value that is not UTF-8', config: `[t]\nk = ${LATIN_1}`, expected: [LATIN_1] },
  { name: 'a real replacement character', config: '[t]\nk = \ufffd', expected: ['\ufffd'] },
  { name: 'a key that is not UTF-8', config: `[t "${LATIN_1}"]\nk = v`, key: `t.${LATIN_1}.k`, expected: ['v'] },
  {
    name: 'an include between two values',
    config: '[t]\nk = first\n[include]\npath = more\n[t]\nk = last',
    expected: ['first', 'included', 'last'],
  },
  {
    name: 'a conditional include between two values',
    config: '[t]\nk = first\n[includeIf "onbranch:main"]\npath = more\n[t]\nk = last',
    expected: ['first', 'included', 'last'],
  },
])('settings come whole and in order from one git: $name', async ({ config, key = 't.k', expected }) => {
  const repo = newRepo();
  repo.write({ '.git/config': `${repo.read('.git/config')}${config}\n`, '.git/more': '[t]\nk = included\n' });
  const calls = [];

  const settings = await Config.read(new Git(repo.path, repo.env, (call) => calls.push(call)));

  expect(settings.all(key)).toEqual(expected);
  expect(calls).toHaveLength(1);
});

test('a file of settings that git reads twice has the last word', async () => {
  const repo = newRepo().config({ 't.k': 'local' });
  repo.git('config', '--global', 't.k', 'global');
  const gitDir = join(repo.path, '.git');
  const env = { ...repo.env, GIT_DIR: gitDir, GIT_CONFIG_NOSYSTEM: '0', GIT_CONFIG_SYSTEM: join(gitDir, 'config') };

  const settings = await Config.read(new Git(repo.path, env));

  expect(settings.all('t.k')).toEqual(['local', 'global', 'local']);
});

test.each([' leading', 'trailing ', 'odd \ufffd'])('a repository in the directory "%s" is found', async (name) => {
  const outer = newRepo();
  outer.git('init', '-q', name);
  const { path } = outer.at(name);

  const { here } = await discoverRepository(new Git(path, outer.env));

  expect(here).toMatchObject({ root: path, gitDir: join(path, '.git') });
});

test("local changes keep the names that simple-git's status() loses", async () => {
  const names = [' leading', LATIN_1, 'trailing '];
  const filesWith = (text) => Object.fromEntries(names.map((name) => [name, text]));
  const repo = newRepo().commit('base', filesWith('old\n')).write(filesWith('edited\n'));

  const changes = await localChanges(new Git(repo.path, repo.env));
  const typed = await simpleGit(repo.path).status();

  expect(changes).toMatchObject(names.map((path) => ({ path, staged: false, unstaged: true })));
  expect(typed.files.map(({ path }) => path)).toEqual(['leading', 'caf\ufffd', 'trailing']);
});

test("branches keep the names that simple-git's branchLocal() loses", async () => {
  const repo = newRepo().commit('base');
  repo.git('update-ref', '--stdin', { input: `create refs/heads/${LATIN_1} HEAD\n` });

  const ws = await Workspace.open(repo.path, repo.env);
  await ws.close();
  const typed = await simpleGit(repo.path).branchLocal();

  expect(ws.refs.branches.map(({ name }) => name)).toEqual([`refs/heads/${LATIN_1}`, 'refs/heads/main']);
  expect(typed.all).toEqual(['caf\ufffd', 'main']);
});
