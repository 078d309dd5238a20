/** Fetch and push, with git's progress. */
import { join } from 'node:path';
import type { SimpleGit, SimpleGitProgressEvent } from 'simple-git';
import { throwIfInterrupted } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import { withTerminal, type Watch } from '../model/progress.ts';
import { BRANCH_PREFIX } from '../model/refs.ts';
import { fromBytes, hasRawBytes } from '../text/bytes.ts';
import { withoutCredentials, withoutQuotedCredentials } from '../text/urls.ts';
import { readText } from './files.ts';
import { hasHook } from './hooks.ts';
import { withSimpleGit } from './porcelain.ts';
import { gitErrorText, type Exit, type Git } from './process.ts';
import { withoutRepositoryVariables } from './programs.ts';
import type { Repository } from './repository.ts';
import { HookOutput, refStatuses, withoutProgress, type RefStatus } from './transfer-output.ts';

/** Windows limits the length of a command line. */
const MOST_REFSPECS_AT_ONCE = 200;
/** Only the refs that are named, whatever the user's settings add to a fetch. */
const NOTHING_ELSE = ['--refmap=', '--no-tags', '--no-prune', '--no-write-fetch-head', '--no-recurse-submodules'];
const CONNECTION_FAILURE = /^(?:fatal: |error: RPC failed)/m;

interface Transfer {
  command: 'fetch' | 'push' | 'ls-remote';
  options: string[];
  remote: string;
  /** Refspecs or patterns. */
  refs?: readonly string[];
  config?: Record<string, string>;
  hookOutput?: HookOutput;
}

function callOn(client: SimpleGit, { command, hookOutput }: Transfer, words: string[]): Promise<unknown> {
  if (hookOutput) {
    client.outputHandler((_command, stdout, stderr) => {
      stdout.on('data', hookOutput.readStdout);
      stderr.on('data', hookOutput.readStderr);
    });
  }
  if (command === 'ls-remote') return client.listRemote(words);
  return command === 'fetch' ? client.fetch(words) : client.push(words);
}

/** It may ask for credentials, so it gets the terminal. */
function transfer(git: Git, request: Transfer, watch: Watch): Promise<Exit & { stdout: string }> {
  const { command, options, remote, refs = [], config = {}, hookOutput } = request;
  const phase = command === 'push' ? 'pushing' : 'fetching';
  const place = withoutCredentials(remote);
  const words = [...options, '--end-of-options', remote, ...refs];
  const args = [command, ...words];
  const progress = ({ stage, processed, total }: SimpleGitProgressEvent): void => {
    const what = stage === 'remote:' ? 'on the server' : stage;
    watch.onProgress?.({ phase, detail: `${place}, ${what}`, tally: { done: processed, total } });
  };

  async function run(): Promise<Exit & { stdout: Buffer }> {
    if (!words.some(hasRawBytes)) {
      const settings = Object.entries(config).map(([key, value]) => `${key}=${value}`);
      const call = (client: SimpleGit): Promise<unknown> => callOn(client, request, words);
      return withSimpleGit(git, args, call, { progress, abort: watch.signal, config: settings });
    }
    // simple-git cannot pass a name that is not UTF-8.
    const result = await git.attempt(args, { config });
    hookOutput?.readStdout(result.stdout);
    hookOutput?.readStderr(result.stderr);
    return result;
  }

  return withTerminal(watch, async () => {
    watch.onProgress?.({ phase, detail: place, mayPrompt: true });
    const { code, stdout, stderr } = await run()
      .catch((error: unknown) => {
        throwIfInterrupted(watch.signal);
        throw error;
      })
      .finally(() => hookOutput?.end());
    if (code !== 0) throwIfInterrupted(watch.signal);
    return { code, stderr: withoutQuotedCredentials(withoutProgress(stderr)), stdout: fromBytes(stdout) };
  });
}

function complaintOf({ code, stderr }: Exit): string | undefined {
  return code === 0 ? undefined : gitErrorText(stderr) || `git ended with exit code ${code}`;
}

/** By the remote's own refspecs. Gives git's complaint if it fails. */
export async function fetchRemote(git: Git, remote: string, prune: boolean, watch: Watch): Promise<string | undefined> {
  const options = ['--progress', ...(prune ? ['--prune'] : [])];
  return complaintOf(await transfer(git, { command: 'fetch', options, remote }, watch));
}

/** The remote's branches that the last `fetchRemote` saw, changed or not, unless another fetch has run since. */
export function lastFetchedBranches({ here }: Repository): Set<string> {
  const lines = (readText(join(here.gitDir, 'FETCH_HEAD')) ?? '').matchAll(/^\w+\t[^\t]*\tbranch '([^ ]+)' of /gm);
  return new Set([...lines].map(([, name = '']) => BRANCH_PREFIX + name));
}

/** Sets each tracking ref to the remote's ref. Gives git's complaint if it fails. */
export async function fetchInto(
  git: Git,
  remote: string,
  wanted: readonly { remoteRef: string; trackingRef: string }[],
  watch: Watch,
): Promise<string | undefined> {
  const options = ['--progress', ...NOTHING_ELSE];
  // A forced push is recognised by the tracking ref's reflog, which a bare repository would not keep.
  const config = { 'core.logAllRefUpdates': 'true' };
  const refspecs = wanted.map(({ remoteRef, trackingRef }) => `+${remoteRef}:${trackingRef}`);
  for (let start = 0; start < refspecs.length; start += MOST_REFSPECS_AT_ONCE) {
    const refs = refspecs.slice(start, start + MOST_REFSPECS_AT_ONCE);
    const complaint = complaintOf(await transfer(git, { command: 'fetch', options, remote, refs, config }, watch));
    if (complaint !== undefined) return complaint;
  }
  return undefined;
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
  // No ref holds these commits, so this is no time to collect garbage.
  const options = ['--progress', ...NOTHING_ELSE, '--no-auto-gc'];
  const refs = remoteRefs.map((ref) => `${ref}:`);
  return complaintOf(await transfer(git, { command: 'fetch', options, remote, refs }, watch));
}

/** The remote's branches by their full names, or git's complaint. */
export async function listRemoteBranches(
  git: Git,
  remote: string,
  watch: Watch,
): Promise<{ tips: Map<string, Oid>; complaint: string | undefined }> {
  const result = await transfer(git, { command: 'ls-remote', options: ['--heads'], remote }, watch);
  const lines = [...result.stdout.matchAll(/^(\w+)\t([^\n]+)/gm)];
  return { tips: new Map(lines.map(([, oid = '', name = '']) => [name, oid])), complaint: complaintOf(result) };
}

/** The full name of the branch that the remote's HEAD stands for. Undefined where the remote does not say. */
export async function remoteDefaultBranch(git: Git, remote: string, watch: Watch): Promise<string | undefined> {
  const { stdout } = await transfer(
    git,
    { command: 'ls-remote', options: ['--symref'], remote, refs: ['HEAD'] },
    watch,
  );
  return /^ref: (refs\/heads\/[^\t]+)\tHEAD$/m.exec(stdout)?.[1];
}

export interface Lease {
  ref: string;
  remoteRef: string;
  /** What the remote must still have; null for a new branch. */
  old: Oid | null;
}

export type PushFailure =
  | { kind: 'not atomic' }
  | { kind: 'hook'; lastLines: string[] }
  | { kind: 'refused'; statuses: RefStatus[]; gitErrorText: string };

export interface PushResult {
  failure?: PushFailure;
  /** What the server printed. */
  notices: string[];
}

export interface PushOptions {
  verify: boolean;
  /** The remote's refspecs lead to local branches, which git would move after the push as if they were tracking refs. */
  fetchesIntoBranches: boolean;
}

function failureOf({ code, stdout, stderr }: Exit & { stdout: string }, hookOutput?: HookOutput): PushFailure {
  const statuses = refStatuses(stdout);
  // Every translation of git's message names the option.
  if (statuses.length === 0 && stderr.includes('--atomic')) return { kind: 'not atomic' };
  // Over HTTP, a push that breaks off has the same exit code as one that the hook refuses.
  const isLocalRefusal = statuses.length === 0 && code === 1 && !CONNECTION_FAILURE.test(stderr);
  if (isLocalRefusal && hookOutput) return { kind: 'hook', lastLines: hookOutput.lastLines };
  const ownLines = stderr.split('\n').filter((line) => !hookOutput?.hasShown(line) || CONNECTION_FAILURE.test(line));
  return { kind: 'refused', statuses, gitErrorText: gitErrorText(ownLines.join('\n')) };
}

/** Pushes each ref, if the remote still has `old` there. All of them change, or none. */
export async function pushWithLeases(
  repo: Repository,
  remote: string,
  leases: readonly Lease[],
  { verify, fetchesIntoBranches }: PushOptions,
  watch: Watch,
): Promise<PushResult> {
  const options = [
    // simple-git would otherwise add --verbose after the refspecs.
    ...['--verbose', '--porcelain', '--progress', '--no-follow-tags'],
    ...(leases.length > 1 ? ['--atomic'] : []),
    ...(verify ? [] : ['--no-verify']),
    ...leases.map(({ remoteRef, old }) => `--force-with-lease=${remoteRef}:${old ?? ''}`),
  ];
  const config = {
    // A mirror takes no refspecs.
    ...(repo.config.flag(`remote.${remote}.mirror`) ? { [`remote.${remote}.mirror`]: 'false' } : {}),
    ...(fetchesIntoBranches ? { [`remote.${remote}.fetch`]: `^${BRANCH_PREFIX}*` } : {}),
  };
  const refs = leases.map(({ ref, remoteRef }) => `${ref}:${remoteRef}`);
  const hookOutput = verify && hasHook(repo, 'pre-push') ? new HookOutput(watch) : undefined;
  const git = withoutRepositoryVariables(repo.git);
  const result = await transfer(git, { command: 'push', options, remote, refs, config, hookOutput }, watch);
  const notices = result.stderr.split('\n').filter((line) => /^remote: *\S/.test(line));
  return result.code === 0 ? { notices } : { notices, failure: failureOf(result, hookOutput) };
}
