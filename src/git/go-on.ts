/** git's own --continue, --skip and --abort. */
import type { GitCommandName } from '../model/report.ts';
import { fromBytes } from '../text/bytes.ts';
import type { Git } from './process.ts';
import { runProgram, withoutRepositoryVariables } from './programs.ts';

export type GitWay = 'continue' | 'skip' | 'abort';

export interface GitsAnswer {
  succeeded: boolean;
  /** Without git's hints, which name its own commands. Empty where git had the terminal. */
  output: string;
}

/** Without the terminal, git opens no editor and keeps each message as it is. */
export async function goOnWithGit(
  git: Git,
  command: GitCommandName,
  way: GitWay,
  interactive: boolean,
): Promise<GitsAnswer> {
  const asTyped = withoutRepositoryVariables(git).with(interactive ? {} : { GIT_EDITOR: ':' });
  const chunks: Buffer[] = [];
  const { code, stderr } = await runProgram(asTyped, 'git', [command, `--${way}`], {
    interactive,
    onOutput: (chunk) => chunks.push(chunk),
  });
  // A rebase draws its progress over one line, and then erases that.
  const lines = (fromBytes(Buffer.concat(chunks)) + stderr)
    .split(/\r?\n/)
    .map((line) => line.slice(line.lastIndexOf('\r') + 1).replace('\x1b[K', ''));
  const said = lines.filter((line) => line && !line.startsWith('hint:'));
  return { succeeded: code === 0, output: said.map((line) => `${line}\n`).join('') };
}
