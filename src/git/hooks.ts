import { accessSync, constants, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runProgram, withoutRepositoryVariables } from './programs.ts';
import { isAtLeast, type Repository } from './repository.ts';

export interface HookResult {
  passed: boolean;
  output: Buffer;
}

function hookFile({ config, commonDir, git }: Repository, name: string): string | undefined {
  const directory = config.get('core.hooksPath')?.replace(/^~(?=\/)/, () => homedir());
  const path = resolve(git.cwd, directory ?? join(commonDir, 'hooks'), name);
  try {
    accessSync(path, constants.X_OK);
    return path;
  } catch {
    return undefined;
  }
}

/** Saves starting git for a hook that nobody has set up. Recent gits also take hooks from the settings. */
export function hasHook(repo: Repository, name: string): boolean {
  const { config } = repo;
  const isConfigured = config.subsections('hook', 'event').some((id) => config.all(`hook.${id}.event`).includes(name));
  return isConfigured || hookFile(repo, name) !== undefined;
}

export async function runHook(repo: Repository, name: string, args: string[], input?: Buffer): Promise<HookResult> {
  if (!hasHook(repo, name)) return { passed: true, output: Buffer.alloc(0) };
  const git = withoutRepositoryVariables(repo.git);
  const output: Buffer[] = [];
  const onOutput = (chunk: Buffer): void => {
    output.push(chunk);
  };
  const file = hookFile(repo, name);
  // Before 2.40, `git hook run` cannot pass standard input to a hook.
  if (input && file && !isAtLeast(repo.gitVersion, [2, 40])) {
    const { code } = await runProgram(git, file, args, { input, onOutput });
    return { passed: code === 0, output: Buffer.concat(output) };
  }
  const directory = mkdtempSync(join(tmpdir(), 'git-replant-'));
  try {
    if (input) writeFileSync(join(directory, 'input'), input);
    const stdinOption = input ? [`--to-stdin=${join(directory, 'input')}`] : [];
    const hookArgs = ['hook', 'run', '--ignore-missing', ...stdinOption, name, '--', ...args];
    const { code } = await runProgram(git, 'git', hookArgs, { onOutput });
    return { passed: code === 0, output: Buffer.concat(output) };
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
