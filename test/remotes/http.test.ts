import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { hosted, pair, push } from './support.ts';

/** `git http-backend` on loopback. Gives the repository's URL. */
async function overHttp(server, { refusesUploads = false } = {}) {
  const listener = createServer(async (request, response) => {
    const input = await buffer(request);
    const [path, query = ''] = request.url.split('?');
    if (refusesUploads && path.endsWith('/git-receive-pack')) return response.writeHead(413).end();
    const env = {
      ...server.env,
      GIT_PROJECT_ROOT: server.path,
      GIT_HTTP_EXPORT_ALL: '1',
      REMOTE_USER: 'dev',
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'],
      PATH_INFO: path,
      QUERY_STRING: query,
    };
    const { stdout } = spawnSync('git', ['http-backend'], { input, env });
    const type = /^Content-Type: (.*)/m.exec(stdout.toString())[1];
    response.writeHead(200, { 'content-type': type }).end(stdout.subarray(stdout.indexOf('\r\n\r\n') + 4));
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => listener.close());
  return `http://127.0.0.1:${listener.address().port}/`;
}

function withPassingHook(mine, url) {
  mine.script('.git/hooks/pre-push', 'echo all tests passed');
  return pair(mine).config({ 'remote.origin.url': url });
}

test('over HTTP too, a server without atomic push gets every branch', async () => {
  const { mine, server } = hosted();
  server.config({ 'receive.advertiseAtomic': false });
  const { warnings } = await push(withPassingHook(mine, await overHttp(server)));
  expect(warnings).toEqual([expect.stringContaining('no atomic push')]);
  expect(server.branches()).toEqual(mine.branches());
});

test('an upload that fails is not blamed on the pre-push hook', async () => {
  const { mine, server } = hosted();
  const url = await overHttp(server, { refusesUploads: true });
  await expect(push(withPassingHook(mine, url))).rejects.toThrow(/^the push to origin failed: .*413/);
});
