import { simpleGit } from 'simple-git';
import { fromBytes } from '../text/bytes.ts';
import { gitFailure, gitNotFound, type Exit, type Git } from './process.ts';

/**
 * One-off questions (discovery, config, status) go through simple-git. It is set to pass the user's
 * environment on untouched, and to hand back the exit code and the exact bytes.
 */
export async function attemptPorcelain(git: Git, args: string[]): Promise<Exit & { stdout: Buffer }> {
  const env = Object.fromEntries(Object.entries(git.env).filter(([, value]) => value !== undefined));
  let result: (Exit & { stdout: Buffer }) | undefined;
  const started = performance.now();
  await simpleGit({
    baseDir: git.cwd,
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: { allowUnsafeConfigEnvCount: true, allowAbbreviatedOptions: true },
    completion: { onClose: true, onExit: false },
    errors: (_error, { exitCode, stdOut, stdErr }) => {
      result = { code: exitCode, stdout: Buffer.concat(stdOut), stderr: fromBytes(Buffer.concat(stdErr)) };
      return undefined;
    },
  })
    .env(env)
    .raw(args);
  if (!result || /\bspawn git E/.test(result.stderr)) throw gitNotFound();
  git.trace?.({ args, code: result.code, milliseconds: performance.now() - started });
  return result;
}

export async function porcelain(git: Git, args: string[]): Promise<Buffer> {
  const result = await attemptPorcelain(git, args);
  if (result.code !== 0) throw gitFailure(args[0] ?? '', result);
  return result.stdout;
}
