/** Fetch and push, with git's progress. */
import type { SimpleGit, SimpleGitProgressEvent } from 'simple-git';
import { throwIfInterrupted } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import { withTerminal, type Watch } from '../model/progress.ts';
import { fromBytes, hasRawBytes } from '../text/bytes.ts';
import { withSimpleGit } from './porcelain.ts';
import { gitErrorText, type Exit, type Git } from './process.ts';
import { withoutRepositoryVariables } from './programs.ts';

const PROGRESS_LINE = /^(?:remote: )?[^:\r\n]+: +\d+% \(\d+\/\d+\)/;
const ROUTINE_MESSAGE =
  /^(?:remote: )?(?:(?:Enumerating|Counting|Compressing|Receiving|Resolving|Writing|Unpacking) \w+:|Total \d|Delta compression|Pushing to |updating local tracking ref |POST git-)/;

const PHASES = { fetch: 'fetching', push: 'pushing' } as const;

/** It may ask for credentials, so it gets the terminal. */
function transfer(
  git: Git,
  command: 'fetch' | 'push',
  options: string[],
  remote: string,
  watch: Watch,
): Promise<Exit & { stdout: string }> {
  const phase = PHASES[command];
  const args = [command, ...options];
  const call = (client: SimpleGit): Promise<unknown> =>
    command === 'fetch' ? client.fetch(options) : client.push(options);
  const progress = ({ stage, processed, total }: SimpleGitProgressEvent): void => {
    const what = stage === 'remote:' ? 'on the server' : stage;
    watch.onProgress?.({ phase, detail: `${remote}, ${what}`, tally: { done: processed, total } });
  };
  return withTerminal(watch, async () => {
    watch.onProgress?.({ phase, detail: remote });
    // simple-git cannot pass a name that is not UTF-8.
    const running = options.some(hasRawBytes)
      ? git.attempt(args)
      : withSimpleGit(git, args, call, { progress, abort: watch.signal });
    const { code, stdout, stderr } = await running.catch((error: unknown) => {
      throwIfInterrupted(watch.signal);
      throw error;
    });
    if (code !== 0) throwIfInterrupted(watch.signal);
    const said = stderr.split(/[\r\n]/).filter((line) => !ROUTINE_MESSAGE.test(line) && !PROGRESS_LINE.test(line));
    return { code, stderr: said.join('\n'), stdout: fromBytes(stdout) };
  });
}

/** Gives git's complaint if it fails. */
export async function fetchRemote(git: Git, remote: string, prune: boolean, watch: Watch): Promise<string | undefined> {
  const options = ['--progress', ...(prune ? ['--prune'] : []), '--end-of-options', remote];
  const { code, stderr } = await transfer(git, 'fetch', options, remote, watch);
  return code === 0 ? undefined : gitErrorText(stderr);
}

/** Brings the commits of refs such as refs/pull/1/head here, and writes no ref. Gives git's complaint if it fails. */
export async function fetchObjects(
  git: Git,
  remote: string,
  remoteRefs: readonly string[],
  watch: Watch,
): Promise<string | undefined> {
  // With no ref named, git would fetch the remote's HEAD.
  if (remoteRefs.length === 0) return undefined;
  const options = [
    ...['--progress', '--refmap=', '--no-tags', '--no-prune', '--no-write-fetch-head', '--no-recurse-submodules'],
    // Nothing holds these commits yet.
    '--no-auto-gc',
    ...['--end-of-options', remote],
    ...remoteRefs.map((ref) => `${ref}:`),
  ];
  const { code, stderr } = await transfer(git, 'fetch', options, remote, watch);
  return code === 0 ? undefined : gitErrorText(stderr);
}

export interface PushFailure {
  /** Those that failed only because the push was atomic are left out. `isStale` means that the lease did not hold. */
  refused: { ref: string; why: string; isStale: boolean }[];
  gitErrorText: string;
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
  const options = [
    // simple-git would otherwise add --verbose after the refspecs.
    ...['--verbose', '--porcelain', '--progress', '--no-follow-tags'],
    ...(leases.length > 1 ? ['--atomic'] : []),
    ...(verify ? [] : ['--no-verify']),
    ...leases.map(({ ref, old }) => `--force-with-lease=${ref}:${old ?? ''}`),
    ...['--end-of-options', remote],
    ...leases.map(({ ref }) => `${ref}:${ref}`),
  ];
  const { code, stdout, stderr } = await transfer(withoutRepositoryVariables(git), 'push', options, remote, watch);
  const notices = stderr.split('\n').filter((line) => /^remote: *\S/.test(line));
  return code === 0
    ? { notices }
    : { notices, failure: { refused: refusedRefs(stdout), gitErrorText: gitErrorText(stderr) } };
}
