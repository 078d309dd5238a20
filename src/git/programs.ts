/** Programs other than git that the user's settings name: hooks, signers, editors and --exec commands. */
import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EXIT } from '../model/errors.ts';
import type { Watch } from '../model/progress.ts';
import { fromBytes } from '../text/bytes.ts';
import { platform } from './platform.ts';
import type { Git } from './process.ts';

export interface ProgramResult {
  /** Null where the program was killed or never started. */
  code: number | null;
  signal?: NodeJS.Signals | null;
  stdout: Buffer;
  stderr: string;
}

export interface ProgramOptions {
  input?: Buffer;
  /** Receives both streams as they come. */
  onOutput?: (output: Buffer) => void;
  /** Gives the program the terminal itself. */
  interactive?: boolean;
  /** Gives the program our standard input, where it has no `input`. */
  sharesInput?: boolean;
  /** Both of its streams go straight to our standard error. */
  sharesErrorStream?: boolean;
  /** Ends the program. */
  signal?: AbortSignal;
}

function finished(child: ChildProcess, { input, onOutput, signal }: ProgramOptions): Promise<ProgramResult> {
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  child.stdout?.on('data', onOutput ?? ((chunk: Buffer) => stdout.push(chunk)));
  child.stderr?.on('data', onOutput ?? ((chunk: Buffer) => stderr.push(chunk)));
  child.stdin?.on('error', () => undefined).end(input);
  const stop = (): void => {
    child.kill();
    // A process that the program started may hold the pipes open.
    for (const stream of [child.stdout, child.stderr]) stream?.destroy();
  };
  signal?.addEventListener('abort', stop);
  child.on('close', () => signal?.removeEventListener('abort', stop));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ code: null, stdout: Buffer.alloc(0), stderr: error.message }));
    child.on('close', (code, signal) =>
      resolve({ code, signal, stdout: Buffer.concat(stdout), stderr: fromBytes(Buffer.concat(stderr)) }),
    );
  });
}

const STANDARD_ERROR = 2;

function stdioFor({ interactive, input, sharesInput, sharesErrorStream }: ProgramOptions): StdioOptions {
  const stdin = !input && (interactive || sharesInput) ? 'inherit' : 'pipe';
  if (interactive) return [stdin, 'inherit', 'inherit'];
  return sharesErrorStream ? [stdin, STANDARD_ERROR, STANDARD_ERROR] : [stdin, 'pipe', 'pipe'];
}

/** A screen that has lent the terminal leaves Ctrl-C to the program, so there only the program's end shows it. */
export function wasInterrupted({ code, signal }: ProgramResult, watch: Watch): boolean {
  const endedByCtrlC = code === EXIT.interrupted || signal === 'SIGINT';
  return watch.signal?.aborted === true || (watch.lendTerminal !== undefined && endedByCtrlC);
}

/** Runs in the same place and environment as that git. */
export function runProgram(
  { cwd, env }: Git,
  program: string,
  args: readonly string[],
  options: ProgramOptions = {},
): Promise<ProgramResult> {
  const path = platform.findProgram(program, env);
  if (path === undefined)
    return Promise.resolve({ code: null, stdout: Buffer.alloc(0), stderr: 'it is not on the PATH' });
  return finished(spawn(path, args, { cwd, env, stdio: stdioFor(options) }), options);
}

/** Through git's own shell, which Windows has too. The arguments follow the command as data. */
export function runShell(
  git: Git,
  command: string,
  args: readonly string[],
  options: ProgramOptions = {},
): Promise<ProgramResult> {
  // Without the space, git would start a single word by itself: `:` would fail, and an error would name the alias.
  const child = git.spawn(['-c', `alias.replant-shell=! ${command}`, 'replant-shell', ...args], {
    stdio: stdioFor(options),
  });
  return finished(child, options);
}

/** For a user's command, which may well run git in another repository. */
export function withoutRepositoryVariables(git: Git): Git {
  const place = existsSync(join(git.cwd, '.git')) ? { GIT_DIR: undefined, GIT_WORK_TREE: undefined } : {};
  return git.with({ ...place, GIT_OPTIONAL_LOCKS: undefined });
}
