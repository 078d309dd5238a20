/** The commands that talk to a forge, run in this process. */
import { preparePush } from '../../src/app/commands/push.ts';
import { prepareSubmit } from '../../src/app/commands/submit.ts';
import { prepareSync } from '../../src/app/commands/sync.ts';
import { status } from '../../src/app/queries/status.ts';
import { inSession, newRepo, text } from './scenes.ts';

const applying =
  (prepare, defaults) =>
  (repo, request = {}) =>
    inSession(repo, async (session) => (await prepare(session, { ...defaults, ...request }, {})).apply(session));

export const submit = applying(prepareSubmit, { branches: [] });
export const push = applying(preparePush, { branches: [] });
export const sync = applying(prepareSync, { branches: [], fetch: true });
export const statusOf = (repo) => inSession(repo, status);

/** main: base, and it is on the forge. a: a1, which changes line 5 of f. b on a: b1. b is checked out. */
export async function hostedPair(forge, files = {}) {
  const repo = newRepo().commit('base', { f: text(), ...files });
  const host = await forge.host(repo);
  repo.on('a', 'main').commit('a1', { f: text({ 5: 'draft' }) });
  return { repo: repo.on('b', 'a').commit('b1'), host };
}

/** Each request as "#1 a into main, open", by number. */
export async function overview(host) {
  const requests = (await host.requests()).sort((a, b) => a.number - b.number);
  return requests.map(({ number, branch, base, state }) => `#${number} ${branch} into ${base}, ${state}`);
}

export const requestNumber = async (host, number) => (await host.requests()).find((each) => each.number === number);
