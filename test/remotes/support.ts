/** A server with a maintainer's copy and a user's clone, and push and sync in this process. */
import { preparePush } from '../../src/app/commands/push.ts';
import { prepareSync } from '../../src/app/commands/sync.ts';
import { status } from '../../src/app/queries/status.ts';
import { withWarnings } from '../../src/model/report.ts';
import { inSession, newRepo } from '../support/scenes.ts';

/** The server's main: first, base. */
export function hosted(...cloneFlags) {
  const maintainer = newRepo().commit('first').commit('base');
  const server = maintainer.clone('server', '--bare');
  maintainer.git('remote', 'add', 'origin', server.path);
  return { maintainer, server, mine: server.clone('mine', ...cloneFlags) };
}

/** a: a1. b on a: b1. b is checked out. */
export const pair = (repo) => repo.on('a', 'main').commit('a1').on('b', 'a').commit('b1');

/** Someone else adds a commit to a branch of the server. */
export function addTo(server, branch, subject, colleague) {
  colleague.did(`git fetch -q '${server.path}' ${branch}; git switch -q --detach FETCH_HEAD`);
  colleague.config({ 'user.email': 'colleague@example.com' }).commit(subject);
  colleague.git('push', '-q', server.path, `HEAD:refs/heads/${branch}`);
}

function applied(repo, prepare, watch) {
  const work = async (session) => withWarnings(await (await prepare(session)).apply(session), session.recoveries);
  return inSession(repo, work, { watch });
}

export const push = (repo, request = {}, watch = {}) =>
  applied(repo, (session) => preparePush(session, { branches: [], ...request }), watch);

export const sync = (repo, request = {}) =>
  applied(repo, (session) => prepareSync(session, { branches: [], fetch: true, ...request }, {}));

export async function goneBranches(repo) {
  const { branches } = await inSession(repo, status);
  return branches.filter(({ gone }) => gone).map(({ name }) => name);
}
