/** What git knows about reaching a URL: its stored credentials and its `http.<url>.*` settings. */
import { fromBytes } from '../text/bytes.ts';
import type { Repository } from './repository.ts';
import type { Git } from './process.ts';

export interface Credential {
  username: string;
  password: string;
}

/** An empty GIT_ASKPASS also hides core.askPass and SSH_ASKPASS. */
const NO_PROMPTS = { GIT_TERMINAL_PROMPT: '0', GIT_ASKPASS: '', GCM_INTERACTIVE: 'never' };

/** Asks the credential helpers, and never the user. `signal` ends git together with its helper. */
export async function storedCredential(git: Git, url: URL, signal: AbortSignal): Promise<Credential | undefined> {
  if (signal.aborted) return undefined;
  const options = { config: { 'credential.interactive': 'false' }, shielded: true };
  const { child, exit } = git.with(NO_PROMPTS).start(['credential', 'fill'], options);
  const stop = (): void => {
    try {
      if (child.pid !== undefined) process.kill(-child.pid);
    } catch {
      child.kill(); // Windows has no process groups.
    }
    child.stdout.destroy();
    child.stderr.destroy();
  };
  signal.addEventListener('abort', stop);
  // A helper may start a daemon that keeps git's stderr open.
  child.on('exit', () => child.stderr.destroy());
  const stdout: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
  child.stdin.end(`url=${url.href}\n\n`);
  const { code } = await exit;
  signal.removeEventListener('abort', stop);

  const lines = fromBytes(Buffer.concat(stdout)).split('\n');
  const field = (name: string): string =>
    lines.find((line) => line.startsWith(`${name}=`))?.slice(name.length + 1) ?? '';
  return code === 0 ? { username: field('username'), password: field('password') } : undefined;
}

/** `http.<variable>`, or the `http.<url>.<variable>` that matches best. */
export async function httpSetting(
  { git, config }: Repository,
  variable: string,
  url: string,
  type?: 'path',
): Promise<string | undefined> {
  const key = `http.${variable}`;
  if (config.get(key) === undefined && config.subsections('http', variable).length === 0) return undefined;
  return git.ask(['config', ...(type ? [`--type=${type}`] : []), '--get-urlmatch', key, url]);
}

/** Whether a setting's value comes from this repository or this command, and so was not meant for every repository. */
export async function isSetHere(git: Git, key: string): Promise<boolean> {
  const answer = await git.ask(['config', '--show-scope', '--get', key]);
  return /^(?:local|worktree|command)\t/.test(answer ?? '');
}
