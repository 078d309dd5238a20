/** The editor, the pager and the merge tool, as git chooses them. */
import { fromBytes } from '../text/bytes.ts';
import type { Git } from './process.ts';
import { runProgram, withoutRepositoryVariables } from './programs.ts';

export async function configuredEditor(git: Git): Promise<string | undefined> {
  const { code, stdout } = await git.attempt(['var', 'GIT_EDITOR']);
  return code === 0 ? fromBytes(stdout).trim() : undefined;
}

export function configuredPager(git: Git): Promise<string | undefined> {
  return git.ask(['var', 'GIT_PAGER']);
}

/** Says whether the tool resolved the path. It takes over the terminal. */
export async function runMergetool(git: Git, path: string): Promise<boolean> {
  const literal = withoutRepositoryVariables(git).withLiteralPaths();
  return (await runProgram(literal, 'git', ['mergetool', '--', path], { interactive: true })).code === 0;
}
