/** A remote's URL, as git would use it. */
import type { Config } from '../git/config.ts';
import { effectiveUrl, type RemoteUse } from '../git/remote-address.ts';

export type { RemoteUse };

const NETWORK_SCHEME = /^(?:https?|ssh|git|git\+ssh|ssh\+git):\/\//i;
/** `user@host:path`. A single letter is a Windows drive, and two colons name a remote helper. */
const SCP_LIKE = /^(?:[^/]*@)?(?<host>\[[^\]/]+\]|[^/\\:@]{2,}):(?!:|\/\/)\/?(?<path>.*)$/;

export function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/** `remote` is a name or a URL. Undefined for a local path. An scp-like address becomes an ssh URL. */
export function remoteUrl(config: Config, remote: string, use: RemoteUse): URL | undefined {
  const text = effectiveUrl(config, remote, use);
  if (NETWORK_SCHEME.test(text)) return parseUrl(text);
  const { host, path } = SCP_LIKE.exec(text)?.groups ?? {};
  if (!host || !path) return undefined;
  // Brackets hold an IPv6 address, or else a host with its port.
  return parseUrl(`ssh://${host}/${path}`) ?? parseUrl(`ssh://${host.replace(/^\[|\]$/g, '')}/${path}`);
}

export function isWebUrl({ protocol }: URL): boolean {
  return protocol === 'https:' || protocol === 'http:';
}

export function isLoopback({ hostname }: URL): boolean {
  return hostname === 'localhost' || hostname === '[::1]' || /^127(?:\.\d+){3}$/.test(hostname);
}
