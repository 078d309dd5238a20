/** Proxies and private certificate authorities. */
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { describe, expect, test } from 'vitest';
import { bypassesProxy } from '../../src/forge/http/network-settings.ts';
import { clientFor, failureOf } from '../support/forges/client.ts';
import { answering, listen, repoOn, TOKEN } from '../support/forges/listeners.ts';
import { hasProgram } from '../support/repo.ts';
import { newRepo } from '../support/scenes.ts';

async function privateServer() {
  const keys = newRepo().did(`new="openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
    $new -subj /CN=authority -keyout ca.key -out ca.pem
    $new -subj /CN=forge -keyout key.pem -out cert.pem -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1`);
  const server = await answering(
    undefined,
    createTlsServer({ key: keys.read('key.pem'), cert: keys.read('cert.pem') }),
  );
  return { ...server, authority: `${keys.path}/ca.pem` };
}

/** It leads only to `target`. */
async function tunnelTo(target, { password } = {}) {
  const tunnels = [];
  const server = createServer().on('connect', ({ url, headers }, socket) => {
    tunnels.push({ url, headers });
    if (password && headers['proxy-authorization'] !== `Basic ${btoa(`dev:${password}`)}`) {
      return socket.end('HTTP/1.1 407 Who is it\r\n\r\n');
    }
    const onward = connect(Number(target.host.split(':')[1]), '127.0.0.1').on('error', () => socket.destroy());
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(onward).pipe(socket);
  });
  return { ...(await listen(server)), tunnels };
}

async function ask(server, { settings, env }) {
  const client = await clientFor(repoOn(server, 'github', settings, 'https'), { env });
  return client.request(1);
}

describe.skipIf(!hasProgram('openssl'))('over TLS', () => {
  test('a private authority is trusted only where it is named', async () => {
    const server = await privateServer();
    const { authority, host } = server;
    const untrusted = [{}, { settings: { 'http.https://other.invalid.sslCAInfo': authority } }];
    for (const way of untrusted) expect(await failureOf(ask(server, way))).toContain(`${host} is not trusted`);
    expect(server.calls).toEqual([]);

    const trusted = [
      { settings: { 'http.sslCAInfo': authority } },
      { settings: { [`http.https://${host}/team.sslCAInfo`]: authority } },
      { env: { GIT_SSL_CAINFO: authority } },
      { env: { NODE_EXTRA_CA_CERTS: authority } },
    ];
    for (const way of trusted) expect(await ask(server, way)).toMatchObject({ number: 1 });
    expect(await failureOf(ask(server, { env: { GIT_SSL_CAINFO: 'gone.pem' } }))).toContain('gone.pem cannot be read');
  });

  test('a proxy is used where git would use it, and does not see the token', async () => {
    const server = await privateServer();
    const proxy = await tunnelTo(server);
    const url = `http://${proxy.host}`;
    const ways = [
      { env: { https_proxy: url }, tunnels: 1 },
      { settings: { 'http.proxy': proxy.host }, tunnels: 1 },
      { settings: { 'http.proxy': '', 'remote.origin.proxy': url }, tunnels: 1 },
      { settings: { 'remote.origin.proxy': '' }, env: { https_proxy: url }, tunnels: 0 },
      { env: { https_proxy: url, no_proxy: 'other.invalid,127.0.0.1' }, tunnels: 0 },
    ];
    for (const way of ways) {
      await ask(server, { settings: way.settings, env: { ...way.env, GIT_SSL_CAINFO: server.authority } });
      const tunnels = proxy.tunnels.splice(0);
      expect(tunnels, JSON.stringify(way)).toMatchObject(Array(way.tunnels).fill({ url: server.host }));
      expect(JSON.stringify(tunnels)).not.toContain(TOKEN);
    }
  });

  test("a proxy's password is sent to it, and is not shown", async () => {
    const server = await privateServer();
    const proxy = await tunnelTo(server, { password: 'p@ss' });
    const through = (https_proxy) => ask(server, { env: { https_proxy, GIT_SSL_CAINFO: server.authority } });
    expect(await through(`http://dev:p%40ss@${proxy.host}`)).toMatchObject({ number: 1 });
    expect(server.calls[0].headers).not.toHaveProperty('proxy-authorization');
    const failure = await failureOf(through(`http://dev:mistyped@${proxy.host}`));
    expect(failure).toContain(`the proxy ${proxy.host} refused a connection to ${server.host} (HTTP 407)`);
    expect(failure).not.toContain('mistyped');
    expect(await failureOf(through(`socks5://${proxy.host}`))).toContain('is not an http or https proxy');
  });
});

test('plain http goes through a proxy on loopback', async () => {
  const [server, proxy] = await Promise.all([answering(), answering()]);
  const client = await clientFor(repoOn(server, 'gitea', { 'http.proxy': `http://${proxy.host}` }));
  await client.request(1);
  expect(proxy.calls).toMatchObject([{ url: `http://${server.host}/api/v1/repos/team/shop/pulls/1` }]);
});

test.each([
  { noProxy: '*', url: 'https://git.forge.invalid', bypasses: true },
  { noProxy: 'a.invalid, .forge.invalid', url: 'https://git.forge.invalid', bypasses: true },
  { noProxy: 'orge.invalid', url: 'https://git.forge.invalid', bypasses: false },
  { noProxy: 'forge.invalid:8443', url: 'https://forge.invalid', bypasses: false },
  { noProxy: '127.0.0.0/8', url: 'https://127.1.2.3', bypasses: true },
  { noProxy: '::1', url: 'https://[::1]:3000', bypasses: true },
])('no_proxy=$noProxy covers $url: $bypasses', ({ noProxy, url, bypasses }) => {
  expect(bypassesProxy(new URL(url), noProxy)).toBe(bypasses);
});
