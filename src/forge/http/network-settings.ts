/** The proxy and the certificate authorities for a forge, from where git takes them. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { BlockList, isIP } from 'node:net';
import { join, resolve } from 'node:path';
import { httpSetting } from '../../git/credentials.ts';
import { errorCode } from '../../model/errors.ts';
import { printable } from '../../text/display.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { ForgeError, type ForgeAddress } from '../forge.ts';
import { apiRoot, remotesOn, repositoryUrl } from '../locate.ts';
import { isLoopback, isWebUrl, parseUrl } from '../remote-url.ts';

export interface NetworkSettings {
  proxy?: URL;
  /** Absent for Node's own. */
  authorities?: string[];
}

const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

function isInSubnet(address: string, subnet: string): boolean {
  const [network = '', bits = ''] = subnet.split('/');
  const version = isIP(network);
  if (!version || version !== isIP(address) || !/^\d+$/.test(bits)) return false;
  if (Number(bits) > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(address, family);
}

/** `noProxy` lists domains, addresses and subnets. */
export function bypassesProxy(url: URL, noProxy: string): boolean {
  const host = withoutBrackets(url.hostname);
  const withPort = `${url.hostname}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`;
  const entries = noProxy.toLowerCase().split(/[\s,]+/);
  return entries.filter(Boolean).some((entry) => {
    if (entry === '*') return true;
    if (entry.includes('/')) return isInSubnet(host, entry);
    const domain = withoutBrackets(entry.replace(/^\*?\./, ''));
    return [host, withPort].some((name) => name === domain || (!isIP(host) && name.endsWith(`.${domain}`)));
  });
}

async function proxyFor(ws: Workspace, address: ForgeAddress): Promise<URL | undefined> {
  const { env } = ws.git;
  const api = new URL(apiRoot(address));
  const isPlain = api.protocol === 'http:';
  if (bypassesProxy(api, env.no_proxy ?? env.NO_PROXY ?? '')) return undefined;
  const [first] = remotesOn(ws, address);
  const ofRemote = first && ws.repo.config.get(`remote.${first.remote}.proxy`);
  const ofScheme = isPlain ? env.http_proxy : env.https_proxy || env.HTTPS_PROXY;
  // An empty setting switches the proxy off.
  const value =
    ofRemote ??
    (await httpSetting(ws.repo, 'proxy', repositoryUrl(address))) ??
    (ofScheme || env.all_proxy || env.ALL_PROXY);
  if (!value) return undefined;
  const proxy = parseUrl(value.includes('://') ? value : `http://${value}`);
  // Without TLS the token must not leave this machine.
  if (isPlain && !(proxy && isLoopback(proxy))) return undefined;
  if (!proxy || !isWebUrl(proxy)) {
    throw new ForgeError(
      `the proxy for ${api.host} is not an http or https proxy`,
      `Name one in http.proxy, or add ${api.hostname} to no_proxy.`,
    );
  }
  if (proxy.protocol === 'http:' && !/:\d+\/?$/.test(value)) proxy.port ||= '1080'; // As git assumes.
  return proxy;
}

/** `path` is a file or a directory of them. */
function readCertificates(path: string): string[] {
  try {
    const files = statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path];
    return files
      .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
      .map((file) => readFileSync(file, 'utf8'));
  } catch (error) {
    throw new ForgeError(
      `the certificates in ${printable(path)} cannot be read (${errorCode(error)})`,
      'Correct the path in http.sslCAInfo, http.sslCAPath, GIT_SSL_CAINFO or GIT_SSL_CAPATH.',
    );
  }
}

async function authoritiesFor({ repo, git }: Workspace, address: ForgeAddress): Promise<string[] | undefined> {
  const url = repositoryUrl(address);
  if (!url.startsWith('https:')) return undefined;
  const read = (path: string | undefined): string[] => (path ? readCertificates(resolve(git.cwd, path)) : []);
  const file = git.env.GIT_SSL_CAINFO || (await httpSetting(repo, 'sslCAInfo', url, 'path'));
  const directory = git.env.GIT_SSL_CAPATH || (await httpSetting(repo, 'sslCAPath', url, 'path'));
  // Node goes on without an extra file that is missing.
  const extra = [git.env.NODE_EXTRA_CA_CERTS].filter((path) => path && existsSync(resolve(git.cwd, path)));
  const added = [directory, ...extra].flatMap(read);
  if (file) return [...read(file), ...added];
  return added.length > 0 ? [...process.getBuiltinModule('node:tls').rootCertificates, ...added] : undefined;
}

export async function networkSettings(ws: Workspace, address: ForgeAddress): Promise<NetworkSettings> {
  return { proxy: await proxyFor(ws, address), authorities: await authoritiesFor(ws, address) };
}
