/** Every setting, from one `git config --list`. The values of a key come in the order in which git read them. */
import type { ConfigListSummary, ConfigValues } from 'simple-git';
import { records } from '../text/bytes.ts';
import { hasReplacedBytes, porcelain } from './porcelain.ts';
import type { Git } from './process.ts';

export type Setting = readonly [key: string, value: string];

const INCLUDE_KEY = /^include(?:if)?\./;

function settingsOfFile(values: ConfigValues): Setting[] {
  return Object.entries(values).flatMap(([key, all]) => [all].flat().map((value): Setting => [key, value]));
}

/** Undefined where the summary shows that simple-git has lost something. */
function fromSummary(summary: ConfigListSummary): Setting[] | undefined {
  const files = summary.files.map((file) => summary.values[file] ?? {});
  const settings = files.flatMap(settingsOfFile);
  // simple-git groups values by file, which changes their order if git came back to a file or read it twice.
  const hasIncludes = settings.some(([key]) => INCLUDE_KEY.test(key));
  const mayRepeatAFile = files.some((values) => Object.values(values).every(Array.isArray));
  // It lists a key that has no value under the name "null".
  const hasKeyWithoutValue = settings.some(([key]) => key === 'null');
  const hasOtherEncoding = [...summary.files, ...settings.flat()].some(hasReplacedBytes);
  return hasIncludes || mayRepeatAFile || hasKeyWithoutValue || hasOtherEncoding ? undefined : settings;
}

/** The records alternate: a file, then a key with its value after a newline. git reads a key alone as true. */
function fromOutput(stdout: Buffer): Setting[] {
  const entries = records(stdout).filter((_, n) => n % 2 === 1);
  return entries.map((entry) => {
    const end = entry.indexOf('\n');
    return end < 0 ? [entry, 'true'] : [entry.slice(0, end), entry.slice(end + 1)];
  });
}

/** Those in the repository's own file, which are the only ones that this program changes. */
export async function listLocalSettings(git: Git): Promise<Setting[]> {
  return fromOutput(await git.run(['config', '--local', '--list', '--show-origin', '--null']));
}

export async function listSettings(git: Git): Promise<Setting[]> {
  const args = ['config', '--list', '--show-origin', '--null'];
  const { answer, stdout } = await porcelain(git, args, (client) => client.listConfig());
  return fromSummary(answer) ?? fromOutput(stdout);
}
