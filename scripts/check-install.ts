/** Installs the committed project in each way that the manual names, runs the main job, and removes it again. */
import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { makeHome, PROJECT, Repo } from '#test-support/repo';
import { npm } from './npm.ts';

const { home, env } = makeHome();

function runsMainJob(name: string, bin: string): Repo {
  const top = new Repo(home, { ...env, PATH: bin + delimiter + process.env.PATH });
  top.git('replant', 'demo', name);
  const repo = top.at(name).did('replant --onto main typo');
  assert(repo.contains('typo', 'main'));
  console.log(`${name}: ok`);
  return repo;
}

function globally(name: string, ...source: string[]): void {
  const prefix = join(home, `${name}-prefix`);
  npm(home, 'install', '--global', `--prefix=${prefix}`, ...source);
  runsMainJob(name, join(prefix, 'bin'));
  assert.match(new Repo(prefix, env).read('share/man/man1/git-replant.1'), /^\.TH /m);
  npm(home, 'uninstall', '--global', `--prefix=${prefix}`, 'git-replant');
  assert(!new Repo(prefix, env).has('bin/git-replant'));
}

try {
  const top = new Repo(home, env);
  top.git('-c', 'safe.directory=*', 'clone', '-q', PROJECT, 'source');
  const source = join(home, 'source');
  const tarball = join(source, npm(source, 'pack'));
  globally('tarball', tarball);
  globally('git-url', '--install-links', `git+file://${source}`);

  const example = /```js\n(.*?)```/s.exec(top.read('source/docs/scripting.md'))?.[1];
  assert(example, 'docs/scripting.md has no example');
  const user = top.at('user').write({ 'package.json': '{}', 'example.mjs': example });
  npm(user.path, 'install', tarball);
  const packages = readdirSync(join(user.path, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.deepEqual(packages, ['git-replant']);
  const repo = runsMainJob('dependency', join(user.path, 'node_modules', '.bin')).did(
    'git reset -q --hard; git branch -f typo typo@{1}; git switch -q typo',
  );
  repo.run(process.execPath, [join(user.path, 'example.mjs')]);
  assert(repo.contains('typo', 'main'));
  console.log('library: ok');
} finally {
  rmSync(home, { recursive: true, force: true });
}
