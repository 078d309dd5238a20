/** What the test servers have in common. */
import { once } from 'node:events';
import { appendFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { PATIENCE_MILLISECONDS } from '../repo.ts';

export const OWNER = 'team';
export const USER = 'dev';

/** Uses a new connection each time, because a kept one may have been closed while a test waited for git. */
export async function callJson(method, url, body, headers = {}) {
  const sent = request(url, { method, agent: false, headers: { 'content-type': 'application/json', ...headers } });
  const [response] = await once(sent.end(JSON.stringify(body)), 'response');
  const reply = await text(response);
  if (response.statusCode >= 300) throw new Error(`${method} ${url}: ${response.statusCode} ${reply}`);
  return reply ? JSON.parse(reply) : undefined;
}

/** Repeats `attempt` until it does not throw. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

/** The credentials go into the home's settings, so that other clones there have them too. */
export function makeOrigin(repo, { kind, server, url, token }) {
  appendFileSync(join(repo.env.HOME, '.git-credentials'), `${server.replace('//', `//${USER}:${token}@`)}\n`);
  appendFileSync(join(repo.env.HOME, '.gitconfig'), '[credential]\nhelper = store\n');
  repo.config({ 'replant.forge': kind, 'replant.forgeTimeout': PATIENCE_MILLISECONDS / 1000 });
  repo.git('remote', 'add', 'origin', url);
  repo.git('push', '-qu', 'origin', 'main');
}

export async function stopServer(child, home) {
  if (child.exitCode === null && child.kill('SIGKILL')) await once(child, 'exit');
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
}
