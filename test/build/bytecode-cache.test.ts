import { chmodSync, chownSync, cpSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROGRAM, PROJECT } from '../support/repo.ts';
import { newRepo } from '../support/scenes.ts';

const NOBODY = 65534;
const isRoot = process.getuid() === 0;
const printing = (word) => `exports.main = async () => console.log('${word}');`;

/** The real launcher, with a one-line bundle and a cache of its own. */
function installed() {
  const repo = newRepo().write({ 'plain.cjs': printing('one') });
  cpSync(PROGRAM, join(repo.path, 'launcher.cjs'));
  const base = join(repo.env.HOME, 'cache');
  const directory = join(base, 'git-replant');
  const run = (env = {}, args = []) => {
    const { stdout, stderr } = repo.run(process.execPath, ['launcher.cjs', ...args], {
      env: { XDG_CACHE_HOME: base, ...env },
    });
    return (stdout + stderr).trim();
  };
  const files = () => readdirSync(directory).map((name) => join(directory, name));
  const fill = () => {
    run();
    return files()[0];
  };
  return { repo, directory, run, files, fill };
}

/** The bundle prints "two" and its cache file holds the bytecode for "one", so the output tells which of them ran. */
function withMismatchedCache() {
  const program = installed();
  const first = program.fill();
  program.repo.write({ 'plain.cjs': printing('two') });
  program.fill();
  const file = program.files().find((path) => path !== first);
  cpSync(first, file);
  return { ...program, file };
}

test('the package ships no bytecode', () => {
  const unknown = readdirSync(join(PROJECT, 'dist')).filter((name) => !/\.(?:c?js|ts|txt|1)$/.test(name));
  expect(unknown).toEqual([]);
});

test('the first run fills the cache, in a private directory', () => {
  const { run, files, directory } = installed();
  expect(run()).toBe('one');
  expect(files().map((path) => statSync(path).size > 0)).toEqual([true]);
  expect(statSync(directory).mode & 0o777).toBe(0o700);
});

test('each command has a file of its own, whatever it is given', () => {
  const { run, files } = installed();
  for (const line of ['--onto main', '-C elsewhere --onto=develop topic', 'status']) run({}, line.split(' '));
  expect(files()).toHaveLength(2);
});

test('a command that is refused does not fill the cache', () => {
  const { repo } = installed();
  repo.write({ 'plain.cjs': 'exports.main = async () => { process.exitCode = 129; };' });
  repo.run(process.execPath, ['launcher.cjs'], { code: 129, env: { XDG_CACHE_HOME: join(repo.env.HOME, 'cache') } });
  expect(repo.has('../cache')).toBe(false);
});

test('later runs use the cached bytecode', () => {
  expect(withMismatchedCache().run()).toBe('one');
});

test('a changed bundle of the same length does not get the old bytecode', () => {
  const { repo, run, fill } = installed();
  fill();
  repo.write({ 'plain.cjs': printing('two') });
  expect(run()).toBe('two');
});

test('other V8 flags get a file of their own', () => {
  const { run, fill, files } = installed();
  fill();
  expect(run({ NODE_OPTIONS: '--disallow-code-generation-from-strings' })).toBe('one');
  expect(files()).toHaveLength(2);
});

test.each(['directory', 'file'])('a %s that others can write is not trusted', (which) => {
  const program = withMismatchedCache();
  chmodSync(program[which], 0o777);
  expect(program.run()).toBe('two');
});

test.runIf(isRoot).each(['directory', 'file'])('a %s of another user is not trusted', (which) => {
  const program = withMismatchedCache();
  chownSync(program[which], NOBODY, NOBODY);
  expect(program.run()).toBe('two');
});

test.runIf(isRoot)("root leaves nothing in another user's home", () => {
  const { repo, run } = installed();
  chownSync(repo.env.HOME, NOBODY, NOBODY);
  expect(run()).toBe('one');
  expect(repo.has('../cache')).toBe(false);
});

test.each([
  { damage: 'emptied', change: () => '' },
  { damage: 'cut short', change: (bytes) => bytes.subarray(0, 100) },
  { damage: 'overwritten in part', change: (bytes) => bytes.fill(0xff, 100) },
])('a file that was $damage is ignored, then replaced', ({ change }) => {
  const { run, fill } = installed();
  const file = fill();
  writeFileSync(file, change(readFileSync(file)));
  const damaged = readFileSync(file);
  expect(run(), 'first run').toBe('one');
  expect(run(), 'second run').toBe('one');
  expect(readFileSync(file)).not.toEqual(damaged);
});

test.skipIf(isRoot)('a read-only cache is left as it is', () => {
  const { run, files, directory } = installed();
  run();
  const before = files();
  chmodSync(directory, 0o500);
  const output = run();
  chmodSync(directory, 0o700);
  expect({ output, files: files() }).toEqual({ output: 'one', files: before });
});

test('the command runs where no cache can be made', () => {
  const { repo, run } = installed();
  expect(run({ XDG_CACHE_HOME: join(repo.path, 'plain.cjs') })).toBe('one');
  expect(run({ XDG_CACHE_HOME: '', HOME: join(repo.path, 'missing') })).toBe('one');
  expect(run({ XDG_CACHE_HOME: 'relative', HOME: '.' })).toBe('one');
  expect(readdirSync(repo.path).sort()).toEqual(['.git', 'launcher.cjs', 'plain.cjs']);
});

test('filling the cache removes the oldest files', () => {
  const { run, files, directory } = installed();
  run({}, ['status']);
  for (let age = 1; age <= 70; age++) {
    const path = join(directory, `bytecode-old-${age}`);
    writeFileSync(path, '');
    utimesSync(path, 1000 - age, 1000 - age);
  }
  run();
  expect(files()).toHaveLength(60);
  expect(files()).not.toContain(join(directory, 'bytecode-old-59'));
});

test("the fault tests do not count the cache's writes", () => {
  const { repo, run } = installed();
  const env = {
    NODE_OPTIONS: `--require "${join(PROJECT, 'test/support/saboteur.cjs')}"`,
    FAULT: 'kill',
    FAULT_COUNT: join(repo.path, 'count'),
  };
  for (const stage of ['filling', 'reading']) {
    run(env);
    expect(repo.read('count'), stage).toBe('0');
  }
});
