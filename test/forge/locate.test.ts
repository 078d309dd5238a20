import { describe, expect, test } from 'vitest';
import { apiRoot, forgeAddress } from '../../src/forge/locate.ts';
import { tokenVariables } from '../../src/forge/token.ts';
import { inSession, newRepo } from '../support/scenes.ts';

const withSettings = (settings, work) =>
  inSession(newRepo().config(settings), ({ ws }) => work((remote, use = 'fetch') => forgeAddress(ws, remote, use)));
const shop = (kind, server) => ({ kind, server, owner: 'team', name: 'shop' });
const ON_GITHUB = shop('github', 'https://github.com');

test('github.com needs no set-up, however its URL is spelled', () =>
  withSettings({}, (locate) => {
    for (const url of [
      'https://github.com/team/shop',
      'https://dev:secret@www.github.com/team/shop.git/',
      'http://github.com/team/shop.git',
      'git@github.com:team/shop.git',
      'GitHub.com:/team/shop',
      'ssh://git@ssh.github.com:443/team/shop.git',
      'git@[github.com:22]:team/shop.git',
    ]) {
      expect(locate(url), url).toEqual(ON_GITHUB);
    }
  }));

test('an unknown host is no forge, even if it looks like one', () =>
  withSettings({}, (locate) => {
    for (const url of ['https://github.com.invalid/team/shop', 'https://github.com@forge.invalid/team/shop']) {
      expect(locate(url), url).toBeUndefined();
    }
  }));

test('replant.forge names the kind of any other host', () =>
  withSettings({ 'replant.forge': 'Forgejo' }, (locate) => {
    expect(locate('https://u:p@forge.invalid:3000/git/team/shop.git')).toEqual(
      shop('gitea', 'https://forge.invalid:3000/git'),
    );
    expect(locate('ssh://git@forge.invalid:2222/team/shop.git')).toEqual(shop('gitea', 'https://forge.invalid'));
    expect(locate('git@[::1]:team/shop.git')).toEqual(shop('gitea', 'https://[::1]'));
    expect(locate('git@github.com:team/shop.git')).toEqual(ON_GITHUB);
    const notOnForges = ['/srv/team/shop', './a:team/shop', 'file:///team/shop', 'C:/team/shop', 'ext::team/shop'];
    for (const url of [...notOnForges, 'unknown', 'https://forge.invalid/shop', 'https://forge.invalid/team/a%2Fb']) {
      expect(locate(url), url).toBeUndefined();
    }
  }));

test('replant.forgeUrl gives the web root of an SSH remote, and leaves other hosts alone', () =>
  withSettings({ 'replant.forge': 'gitea', 'replant.forgeUrl': 'https://forge.invalid:8443/git/' }, (locate) => {
    expect(locate('work:team/shop.git')).toEqual(shop('gitea', 'https://forge.invalid:8443/git'));
    expect(locate('https://other.invalid/team/shop')).toEqual(shop('gitea', 'https://other.invalid'));
  }));

test('replant.forgeUrl alone is enough for an SSH alias of github.com', () =>
  withSettings({ 'replant.forgeUrl': 'https://github.com' }, (locate) => {
    expect(locate('work:team/shop.git')).toEqual(ON_GITHUB);
  }));

test('insteadOf, pushInsteadOf and pushurl lead where they lead git', async () => {
  const repo = newRepo().config({
    'url.https://github.com/wrong/.insteadOf': 'gh',
    'url.https://github.com/.insteadOf': 'gh:',
    'url.git@github.com:dev/.pushInsteadOf': 'gh:team/',
    'remote.origin.url': 'gh:team/shop',
    'remote.split.url': 'gh:team/shop',
    'remote.split.pushurl': 'gh:team/other',
  });
  await inSession(repo, ({ ws }) => {
    for (const remote of ['origin', 'split']) {
      for (const use of ['fetch', 'push']) {
        const { owner, name } = forgeAddress(ws, remote, use);
        const url = repo.git('remote', 'get-url', ...(use === 'push' ? ['--push'] : []), remote);
        expect(url).toMatch(new RegExp(`github.com[:/]${owner}/${name}$`));
      }
    }
  });
});

test('none switches it off', () =>
  withSettings({ 'replant.forge': 'none' }, (locate) => expect(locate('github.com:team/shop')).toBeUndefined()));

test.each([
  { settings: { 'replant.forge': 'gitlab' }, message: 'replant.forge is "gitlab", which is not a kind of forge' },
  { settings: { 'replant.forgeUrl': 'forge.invalid' }, message: 'replant.forgeUrl is not an http or https URL' },
])('says that $message', ({ settings, message }) =>
  withSettings(settings, (locate) => expect(() => locate('work:team/shop')).toThrow(message)),
);

describe.each([
  { kind: 'github', server: 'https://github.com', api: 'https://api.github.com', variable: 'GH_TOKEN' },
  { kind: 'github', server: 'https://team.ghe.com', api: 'https://api.team.ghe.com', variable: 'GH_ENTERPRISE_TOKEN' },
  { kind: 'github', server: 'https://a.invalid', api: 'https://a.invalid/api/v3', variable: 'GH_ENTERPRISE_TOKEN' },
  { kind: 'gitea', server: 'https://a.invalid/git', api: 'https://a.invalid/git/api/v1', variable: 'GITEA_TOKEN' },
])('$kind at $server', ({ kind, server, api, variable }) => {
  test('has its API and its variable', () => {
    expect(apiRoot(shop(kind, server))).toBe(api);
    expect(tokenVariables(shop(kind, server))[0].name).toBe(variable);
  });
});
