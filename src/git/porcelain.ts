/**
 * One-off commands go through simple-git, which is set to pass the user's environment on untouched. Its parsers read
 * UTF-8 and trim, so each call also gives the exit code and the exact bytes that git printed.
 */
import { simpleGit, type SimpleGit, type SimpleGitOptions } from 'simple-git';
import { fromBytes } from '../text/bytes.ts';
import { gitFailure, gitNotFound, gitProgram, type Exit, type Git } from './process.ts';

export interface Completed<Answer> extends Exit {
  /** What simple-git made of the output. */
  answer: Answer;
  stdout: Buffer;
}

/** Whether simple-git may have replaced bytes that are not UTF-8. */
export function hasReplacedBytes(text: string): boolean {
  return text.includes('\ufffd');
}

/** `call` makes one call on the client. `args` are what that comes to, for the trace. */
export async function withSimpleGit<Answer>(
  git: Git,
  args: readonly string[],
  call: (client: SimpleGit) => Promise<Answer>,
  options: Partial<Pick<SimpleGitOptions, 'progress' | 'abort' | 'config'>> = {},
): Promise<Completed<Answer>> {
  const env = Object.fromEntries(Object.entries(git.env).filter(([, value]) => value !== undefined));
  let result: (Exit & { stdout: Buffer }) | undefined;
  const started = performance.now();
  const client = simpleGit({
    ...options,
    config: [...git.settingsWith(), ...(options.config ?? [])],
    baseDir: git.cwd,
    binary: gitProgram(git.env),
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: { allowUnsafeConfigEnvCount: true, allowAbbreviatedOptions: true, allowUnsafeCustomBinary: true },
    completion: { onClose: true, onExit: false },
    errors: (_error, { exitCode, stdOut, stdErr }) => {
      result = { code: exitCode, stdout: Buffer.concat(stdOut), stderr: fromBytes(Buffer.concat(stdErr)) };
      return undefined;
    },
  });
  const answer = await call(client.env(env));
  if (!result || /^Error: spawn .* E[A-Z]+$/m.test(result.stderr)) throw gitNotFound();
  git.trace?.({ args, code: result.code, milliseconds: performance.now() - started });
  return { ...result, answer };
}

/** As `withSimpleGit`, but throws if git fails. */
export async function porcelain<Answer>(
  git: Git,
  args: readonly string[],
  call: (client: SimpleGit) => Promise<Answer>,
): Promise<Completed<Answer>> {
  const result = await withSimpleGit(git, args, call);
  if (result.code !== 0) throw gitFailure(args[0] ?? '', result);
  return result;
}
