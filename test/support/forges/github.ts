/** Starts the stand-in for GitHub. */
import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { makeHome, PROJECT } from '../repo.ts';
import './github/description/install.js';
import { callJson, makeOrigin, OWNER, stopServer, USER } from './shared.ts';

async function host(repo, { server, token, name }) {
  const control = (action, ...args) => callJson('POST', `${server}/control`, { owner: OWNER, name, action, args });
  const url = `${server}/${OWNER}/${name}.git`;
  await control('create');
  makeOrigin(repo, { kind: 'github', server, url, token });
  return {
    url,
    token,
    address: { kind: 'github', server, owner: OWNER, name },
    requests: () => control('requests'),
    open: (request) => control('open', { title: request.branch, ...request }),
    edit: (number, change) => control('edit', number, change),
    merge: (number, options) => control('merge', number, { method: 'squash', ...options }),
    close: (number) => control('close', number),
    approve: (number) => control('review', number, 'APPROVED'),
    requestChanges: (number) => control('review', number, 'CHANGES_REQUESTED'),
    askForReview: (number) => control('askForReview', number),
    setChecks: (oid, state) => control('setChecks', oid, state),
    rename: (newName) => control('rename', newName),
    async fork() {
      await control('fork');
      return { owner: USER, name, url: `${server}/${USER}/${name}.git` };
    },

    // Only the stand-in has the rest.
    /** Each is `{ method, path, query, body }`. */
    calls: () => control('calls'),
    /**
     * `path` is a pattern, and `skip` lets that many matching calls pass first. The reply is `status`, `headers`, and
     * `body` or `text`, or else `hang` is 'before the reply' or 'in the body'. With `takesEffect` the call is also made.
     */
    failNext: ({ path, ...failure }) => control('failNext', { path: path?.source ?? path, ...failure }),
    /** The numbers in each of GitHub's own stacks. */
    stacks: () => control('stacks'),
    withoutStacks: () => control('set', { hasStacks: false }),
    setPageSize: (pageSize) => control('set', { pageSize }),
    setCheckRuns: (oid, runs) => control('setCheckRuns', oid, runs),
    takeViolations: () => control('takeViolations'),
  };
}

export async function startGitHub() {
  const { home, env } = makeHome();
  const token = `ghp_${randomBytes(18).toString('hex')}`;
  const child = fork(join(import.meta.dirname, 'github/server.ts'), {
    cwd: PROJECT,
    execArgv: ['--import', 'tsx'],
    env: { ...env, STAND_IN_TOKEN: token, GIT_COMMITTER_NAME: 'GitHub' },
  });
  const port = await new Promise((resolve, reject) => {
    child.on('message', resolve).on('exit', () => reject(new Error('the stand-in for GitHub did not start')));
  });
  let hosted = 0;
  return {
    host: (repo) => host(repo, { server: `http://127.0.0.1:${port}`, token, name: `shop-${++hosted}` }),
    stop: () => stopServer(child, home),
  };
}
