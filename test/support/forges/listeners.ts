/** Small loopback servers in the test's own process, for a client that is in that process too. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { newRepo } from '../scenes.ts';

export const TOKEN = 'c0ffee'.repeat(6) + 'beef';

/** A request that both clients can read. */
export const PULL = {
  number: 1,
  html_url: 'https://forge.invalid/team/shop/pull/1',
  state: 'open',
  merged: false,
  title: 'Title',
  body: '',
  head: { ref: 'a', label: 'a', sha: 'a'.repeat(40), repo_id: 1, repo: { id: 1 } },
  base: { ref: 'main', label: 'main' },
};
export const REPOSITORY = { id: 1, name: 'shop', owner: { login: 'team' }, default_branch: 'main' };

/** Gives `host`, and the `sockets` that it has accepted. */
export async function listen(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { host: `127.0.0.1:${server.address().port}`, sockets };
}

/** `answer` gives `{ status, headers }` with `json` or `text`, or nothing where it has used the response itself. */
export async function answering(answer = () => ({ json: PULL }), server = createServer()) {
  const calls = [];
  server.on('request', (request, response) => {
    calls.push({ method: request.method, url: request.url, headers: request.headers });
    const reply = answer({ request, response, count: calls.length });
    if (reply) response.writeHead(reply.status ?? 200, reply.headers).end(reply.text ?? JSON.stringify(reply.json));
  });
  return { ...(await listen(server)), calls };
}

export function repoWithOrigin(url, kind, settings = {}) {
  return newRepo().config({ 'remote.origin.url': url, ...(kind && { 'replant.forge': kind }), ...settings });
}

/** Its origin is on that host, with the token in its URL. */
export function repoOn({ host }, kind, settings, scheme = 'http') {
  return repoWithOrigin(`${scheme}://dev:${TOKEN}@${host}/team/shop.git`, kind, settings);
}
