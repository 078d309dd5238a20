import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/repo.ts';
import { stack } from '../support/scenes.ts';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');

test('installing the package installs no other', () => {
  expect(JSON.parse(read('package.json'))).not.toHaveProperty('dependencies');
});

test('the command and the library load with no packages beside them', () => {
  const repo = stack();
  const alone = join(repo.env.HOME, 'package');
  for (const name of ['dist', 'package.json']) cpSync(join(PROJECT, name), join(alone, name), { recursive: true });
  repo.run(process.execPath, [join(alone, 'dist/index.js')]);
  repo.run(process.execPath, [join(alone, 'dist/forge-libraries.cjs')]);
  repo.run(process.execPath, [join(alone, 'dist/git-replant.cjs'), '--onto', 'main']);
  expect(repo.contains('b', 'main')).toBe(true);
});

test.each(['undici:client', 'octokit-core'])('only the bundle for forges holds %s', (name) => {
  const bundles = ['forge-libraries.cjs', 'plain.cjs', 'terminal.cjs', 'index.js'];
  expect(bundles.filter((bundle) => read(`dist/${bundle}`).includes(name))).toEqual(['forge-libraries.cjs']);
});

test.each([
  'ink',
  'react',
  'simple-git',
  'cli-spinners',
  'yargs',
  'string-width',
  'yoga-layout',
  'undici',
  '@octokit/core',
])('the licence of %s ships', (name) => {
  expect(read('dist/LICENSES.txt')).toMatch(new RegExp(`^${name} \\d`, 'm'));
});
