import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { refFailure } from '../../src/git/ref-failure.ts';
import { PROGRAM } from '../support/repo.ts';
import { stack } from '../support/scenes.ts';

const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;

/** Root ignores permissions, so as root this runs the command as another user. */
function replantAsUser(repo, ...args) {
  if (!isRoot) return repo.replant(...args, { code: null });
  repo.sh(`chown -R ${NOBODY} "$HOME"`);
  const options = { cwd: repo.path, env: repo.env, uid: NOBODY, encoding: 'utf8' };
  const { status, stderr } = spawnSync(process.execPath, [PROGRAM, ...args], options);
  repo.sh('chown -R 0 "$HOME"');
  return { code: status, stderr };
}

const hasPermissions =
  process.platform !== 'win32' &&
  (!isRoot || spawnSync(process.execPath, [PROGRAM, '--version'], { uid: NOBODY }).status === 0);

test.skipIf(!hasPermissions).each([
  ['a branch', 'true'],
  ['a packed branch whose directory is gone', 'git branch -m team/b; git pack-refs --all; rm -rf .git/refs/heads/team'],
])('an unwritable refs/heads is named as the cause, for %s', (_, prepare) => {
  const repo = stack().did(`git branch -qD a c; ${prepare}; chmod a-w .git/refs/heads`);
  const before = repo.state();
  const { code, stderr } = replantAsUser(repo, '--onto', 'main');
  repo.did('chmod u+w .git/refs/heads');
  expect(stderr).toMatch(/cannot write to \S+\/refs\/heads: permission denied/);
  expect(code).toBe(128);
  expect(repo.state()).toBe(before);
});

test('a lock file is named when it exists', () => {
  const repo = stack().write({ '.git/refs/heads/b.lock': '' });
  expect(repo.refusal('--onto', 'main')).toMatch(/refs\/heads\/b\.lock exists/);
});

test('a branch whose name has become a directory is not taken for a lock', () => {
  const repo = stack().did('git replant --onto main; git branch -qD c; git branch c/next main');
  expect(repo.refusal('undo', '--force')).toContain('c cannot be created while c/next exists');
});

test.each([
  { reason: 'Read-only file system', advice: 'Mount it' },
  { reason: 'No space left on device', advice: 'Free some disk space' },
])('the error $reason is passed on, with advice that fits it', ({ reason, advice }) => {
  const { message, hint } = refFailure(`fatal: Unable to create '/r/.git/refs/heads/b.lock': ${reason}\n`);
  expect(message).toBe(`git cannot write to /r/.git/refs/heads: ${reason.toLowerCase()}`);
  expect(hint).toContain(advice);
});
