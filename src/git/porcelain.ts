/**
 * One-off commands go through simple-git. It is set to pass the user's environment on untouched, and to hand back the
 * exit code and the exact bytes, because its parsers read paths and values as UTF-8.
 */
import { simpleGit, type SimpleGit, type SimpleGitOptions } from 'simple-git';
import { fromBytes } from '../text/bytes.ts';
import { gitFailure, gitNotFound, type Exit, type Git } from './process.ts';

export type Completed = Exit & { stdout: Buffer };

/** `call` makes one call on the client. `args` are what that comes to, for the trace. */
export async function withSimpleGit(
  git: Git,
  args: readonly string[],
  call: (client: SimpleGit) => Promise<unknown>,
  options: Partial<Pick<SimpleGitOptions, 'progress' | 'abort'>> = {},
): Promise<Completed> {
  const env = Object.fromEntries(Object.entries(git.env).filter(([, value]) => value !== undefined));
  let result: Completed | undefined;
  const started = performance.now();
  const client = simpleGit({
    ...options,
    baseDir: git.cwd,
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: { allowUnsafeConfigEnvCount: true, allowAbbreviatedOptions: true },
    completion: { onClose: true, onExit: false },
    errors: (_error, { exitCode, stdOut, stdErr }) => {
      result = { code: exitCode, stdout: Buffer.concat(stdOut), stderr: fromBytes(Buffer.concat(stdErr)) };
      return undefined;
    },
  });
  await call(client.env(env));
  if (!result || /\bspawn git E/.test(result.stderr)) throw gitNotFound();
  git.trace?.({ args, code: result.code, milliseconds: performance.now() - started });
  return result;
}

export function attemptPorcelain(git: Git, args: string[]): Promise<Completed> {
  return withSimpleGit(git, args, (client) => client.raw(args));
}

export async function porcelain(git: Git, args: string[]): Promise<Buffer> {
  const result = await attemptPorcelain(git, args);
  if (result.code !== 0) throw gitFailure(args[0] ?? '', result);
  return result.stdout;
}
