/** A remote's address after `pushurl`, `insteadOf` and `pushInsteadOf`. */
import type { Config } from './config.ts';

export type RemoteUse = 'fetch' | 'push';

/** Undefined where no prefix matches. The longest one wins. */
function rewritten(config: Config, url: string, variable: 'insteadOf' | 'pushInsteadOf'): string | undefined {
  const rules = config
    .subsections('url', variable)
    .flatMap((base) => config.all(`url.${base}.${variable}`).map((prefix) => ({ base, prefix })));
  const [rule] = rules.filter(({ prefix }) => url.startsWith(prefix)).sort((a, b) => b.prefix.length - a.prefix.length);
  return rule && rule.base + url.slice(rule.prefix.length);
}

/** An empty value clears those before it. */
function firstUrl(config: Config, key: string): string | undefined {
  const values = config.all(key);
  return values[values.lastIndexOf('') + 1];
}

export function effectiveUrl(config: Config, remote: string, use: RemoteUse): string {
  const pushUrl = use === 'push' ? firstUrl(config, `remote.${remote}.pushurl`) : undefined;
  if (pushUrl) return rewritten(config, pushUrl, 'insteadOf') ?? pushUrl;
  const url = firstUrl(config, `remote.${remote}.url`) ?? remote;
  const forPush = use === 'push' ? rewritten(config, url, 'pushInsteadOf') : undefined;
  return forPush ?? rewritten(config, url, 'insteadOf') ?? url;
}
