/** Fetch and push, with git's progress. */
import { throwIfInterrupted } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import { withTerminal, type Phase, type Watch } from '../model/progress.ts';
import { fromBytes } from '../text/bytes.ts';
import { complaint, type Exit, type Git } from './process.ts';
import { withoutRepositoryVariables } from './programs.ts';

const PROGRESS_LINE = /^(?:remote: )?([^:\r\n]+): +\d+% \((\d+)\/(\d+)\)/;
const CHATTER =
  /^(?:remote: )?(?:(?:Enumerating|Counting|Compressing|Receiving|Resolving|Writing|Unpacking) \w+:|Total \d|Delta compression)/;

/** It may ask for credentials, so it gets the terminal. */
function transfer(
  git: Git,
  args: readonly string[],
  phase: Phase,
  remote: string,
  watch: Watch,
): Promise<Exit & { stdout: string }> {
  return withTerminal(watch, async () => {
    watch.onProgress?.({ phase, detail: remote });
    const { child, exit } = git.start(args);
    const stdout: Buffer[] = [];
    const stop = (): void => void child.kill();
    child.stdin.end();
    child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => {
      const [, what, done, total] =
        fromBytes(chunk)
          .split(/[\r\n]/)
          .map((line) => PROGRESS_LINE.exec(line))
          .findLast(Boolean) ?? [];
      if (what)
        watch.onProgress?.({
          phase,
          detail: `${remote}, ${what.toLowerCase()}`,
          tally: { done: Number(done), total: Number(total) },
        });
    });
    watch.signal?.addEventListener('abort', stop);
    const { code, stderr } = await exit;
    watch.signal?.removeEventListener('abort', stop);
    if (code !== 0) throwIfInterrupted(watch.signal);
    const said = stderr.split(/[\r\n]/).filter((line) => !CHATTER.test(line) && !PROGRESS_LINE.test(line));
    return { code, stderr: said.join('\n'), stdout: fromBytes(Buffer.concat(stdout)) };
  });
}

/** Gives git's complaint if it fails. */
export async function fetchRemote(git: Git, remote: string, prune: boolean, watch: Watch): Promise<string | undefined> {
  const args = ['fetch', '--progress', ...(prune ? ['--prune'] : []), '--end-of-options', remote];
  const { code, stderr } = await transfer(git, args, 'fetching', remote, watch);
  return code === 0 ? undefined : complaint(stderr);
}

export interface PushFailure {
  /** Those that failed only because the push was atomic are left out. `isStale` means that the lease did not hold. */
  refused: { ref: string; why: string; isStale: boolean }[];
  complaint: string;
}

export interface PushResult {
  failure?: PushFailure;
  /** What the server printed. */
  notices: string[];
}

function refusedRefs(porcelain: string): PushFailure['refused'] {
  return [...porcelain.matchAll(/^!\t[^:]*:(\S+)\t(.*)$/gm)]
    .map(([, ref = '', why = '']) => ({ ref, why, isStale: /stale info|fetch first/.test(why) }))
    .filter(({ why }) => !why.includes('atomic push fail'));
}

/** Pushes each ref to its own name, if the remote still has `old` there. All of them change, or none. */
export async function pushWithLeases(
  git: Git,
  remote: string,
  leases: readonly { ref: string; old: Oid | null }[],
  verify: boolean,
  watch: Watch,
): Promise<PushResult> {
  const args = [
    ...['push', '--porcelain', '--progress', '--no-follow-tags'],
    ...(leases.length > 1 ? ['--atomic'] : []),
    ...(verify ? [] : ['--no-verify']),
    ...leases.map(({ ref, old }) => `--force-with-lease=${ref}:${old ?? ''}`),
    ...['--end-of-options', remote],
    ...leases.map(({ ref }) => `${ref}:${ref}`),
  ];
  const { code, stdout, stderr } = await transfer(withoutRepositoryVariables(git), args, 'pushing', remote, watch);
  const notices = stderr.split('\n').filter((line) => /^remote: *\S/.test(line));
  return code === 0
    ? { notices }
    : { notices, failure: { refused: refusedRefs(stdout), complaint: complaint(stderr) } };
}
