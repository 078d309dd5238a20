// Keeps the one file that the tests need out of a package of 400 MB. Importing this installs it if it is missing.
import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

const here = import.meta.dirname;
const cache = resolve(here, '../../../../../node_modules/.cache');
const version = JSON.parse(readFileSync(join(here, 'package.json'), 'utf8')).dependencies['@octokit/openapi'];

export const DESCRIPTION_FILE = join(cache, `github-api-${version}.json`);

if (!existsSync(DESCRIPTION_FILE)) {
  mkdirSync(cache, { recursive: true });
  const directory = mkdtempSync(join(cache, 'github-api-install-'));
  try {
    for (const name of ['package.json', 'package-lock.json']) copyFileSync(join(here, name), join(directory, name));
    execSync('npm ci --prefix . --ignore-scripts --no-audit --no-fund --loglevel=error', {
      cwd: directory,
      stdio: ['ignore', 2, 2],
    });
    renameSync(join(directory, 'node_modules/@octokit/openapi/generated/api.github.com.json'), DESCRIPTION_FILE);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
