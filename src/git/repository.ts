import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, isAbsolute, resolve } from 'node:path';
import { ReplantError } from '../model/errors.ts';
import { fromBytes, records } from '../text/bytes.ts';
import { Config } from './config.ts';
import { hasReplacedBytes, porcelain, withSimpleGit } from './porcelain.ts';
import { gitErrorText, Git, type Tracer } from './process.ts';

export type HashAlgorithm = 'sha1' | 'sha256';

export interface Absence {
  /** `foreign`: the files on record belong to another repository, as the original's do in a copy. */
  kind: 'unreachable' | 'foreign';
  /** Names the worktree and the trouble, as in "the worktree /mnt/usb, which is locked and cannot be reached". */
  description: string;
  hint: string;
}

/** One HEAD, with its index and files unless the repository is bare. */
export interface Worktree {
  /** Empty for the main one; otherwise git's name for it. */
  id: string;
  gitDir: string;
  /** Where its files are. Undefined in a bare repository, and where they are not known for certain to be its own. */
  root: string | undefined;
  /** Why it has no root, where the reason is not a bare repository. */
  absence?: Absence;
  /** Runs at its root. */
  git: Git;
}

export interface Repository {
  /** The worktree that the command was started in. */
  here: Worktree;
  /** The directory that paths on the command line are relative to. */
  startedIn: string;
  git: Git;
  commonDir: string;
  objectDir: string;
  hash: HashAlgorithm;
  config: Config;
  gitVersion: GitVersion;
}

export type GitVersion = readonly [major: number, minor: number];

const OLDEST_GIT: GitVersion = [2, 39];

export function isAtLeast([major, minor]: GitVersion, [wantedMajor, wantedMinor]: GitVersion): boolean {
  return major > wantedMajor || (major === wantedMajor && minor >= wantedMinor);
}

export function usesReftable({ config }: Repository): boolean {
  return config.get('extensions.refStorage') === 'reftable';
}

export async function checkedVersion(git: Git): Promise<GitVersion> {
  const { answer, stdout } = await porcelain(git, ['version'], (client) => client.version());
  const version = [answer.major, answer.minor] as const;
  if (isAtLeast(version, OLDEST_GIT)) return version;
  throw new ReplantError(
    `${fromBytes(stdout).trim()} is too old: git-replant needs git ${OLDEST_GIT.join('.')} or later`,
    'Install a newer git and put it first on the PATH.',
  );
}

function isScratchId(id: string): boolean {
  return /^replant-[0-9a-f]{6}$/.test(id);
}

export function worktreeAt(git: Git, commonDir: string, gitDir: string, root: string | undefined): Worktree {
  const id = gitDir === commonDir ? '' : basename(gitDir);
  const there = git.with({ GIT_DIR: gitDir, GIT_WORK_TREE: root }, root ?? gitDir);
  // A scratch worktree is soon gone, so no monitor of its files is started.
  return { id, gitDir, root, git: there.configured(isScratchId(id) ? { 'core.fsmonitor': 'false' } : {}) };
}

function isSamePlace(a: string, b: string): boolean {
  return existsSync(a) && realpathSync(a) === realpathSync(b);
}

/** The git directory with the symbolic links that the user came through, which `includeIf "gitdir:…"` also matches. */
function gitDirAsReached({ cwd, env: { PWD, GIT_DIR } }: Git, { gitDir, root }: Worktree): string {
  const from = PWD && isAbsolute(PWD) && isSamePlace(PWD, cwd) ? PWD : realpathSync(cwd);
  const named = GIT_DIR ?? (root === undefined ? '.' : '.git');
  const reached = isAbsolute(named) ? named : `${from}/${named}`;
  return isSamePlace(reached, gitDir) ? reached : gitDir;
}

async function locate(git: Git): Promise<Pick<Repository, 'here' | 'commonDir' | 'objectDir' | 'hash'>> {
  const questions = ['--git-dir', '--git-common-dir', '--git-path', 'objects', '--show-object-format'];
  // --show-toplevel fails where there are no files, so the questions that always need an answer come before it.
  // One more follows it, because simple-git trims the output and a directory's name may end in a space.
  const options = [
    '--path-format=absolute',
    ...questions,
    '--is-bare-repository',
    '--show-toplevel',
    '--is-inside-work-tree',
  ];
  const { answer, stdout, stderr } = await withSimpleGit(git, ['rev-parse', ...options], (client) =>
    client.revparse(options),
  );
  const lines = hasReplacedBytes(answer) ? records(stdout, '\n') : answer.split('\n');
  const [gitDir, common, objectDir, hash, bare, root] = lines;
  if (!gitDir || !common || !objectDir || (hash !== 'sha1' && hash !== 'sha256')) {
    throw new ReplantError(
      gitErrorText(stderr) || `${git.cwd} is not a git repository`,
      'Run this inside a repository, or name one with -C <dir>. "git replant demo" builds one to practise in.',
    );
  }
  if (root === undefined && bare !== 'true') {
    throw new ReplantError(
      `${git.cwd} is inside the repository's git directory`,
      'Run this from the directory that holds your files.',
    );
  }
  const commonDir = resolve(common);
  const found = worktreeAt(git, commonDir, resolve(gitDir), root && resolve(root));
  const here = { ...found, git: found.git.with({ GIT_DIR: gitDirAsReached(git, found) }) };
  return { here, commonDir, objectDir: resolve(objectDir), hash };
}

/** Runs where the user has, before anything is known of the repository. */
export function gitIn(directory: string, env: NodeJS.ProcessEnv, trace?: Tracer): Git {
  if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory()) {
    throw new ReplantError(`${directory} is not a directory`, 'Check the path given to -C.');
  }
  // A forecast must not write, and `git status` would otherwise refresh the index.
  return new Git(directory, { ...env, GIT_OPTIONAL_LOCKS: '0' }, trace);
}

export async function discoverRepository(git: Git): Promise<Repository> {
  const version = checkedVersion(git);
  const place = locate(git);
  const config = Config.read(git);
  // Awaited one by one, so that the most basic failure is the one reported.
  await Promise.allSettled([version, place, config]);
  const gitVersion = await version;
  const { here, ...paths } = await place;
  return { here, startedIn: realpathSync(git.cwd), git: here.git, ...paths, config: await config, gitVersion };
}
