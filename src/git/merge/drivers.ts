/** A merge runs in a temporary directory and in English. The user's merge drivers should notice neither. */
import { shellWord } from '../../text/shell.ts';
import { platform } from '../platform.ts';
import type { Repository } from '../repository.ts';

/** In a driver's command, git gives % a meaning. */
function quoted(word: string): string {
  return shellWord(word).replaceAll('%', '%%');
}

/** Puts the directory in front of %O, %A and %B, whether the command has them bare or in either kind of quotes. */
export function withFilesIn(directory: string, command: string): string {
  const prefix = quoted(`${directory}/`);
  const needsQuotes = prefix.startsWith("'");
  let openQuote = '';
  return command.replace(/%.|\\["'\\]|["']/gs, (token) => {
    if (/^%[OAB]/.test(token)) return needsQuotes ? openQuote + prefix + openQuote + token : prefix + token;
    // A backslash escapes nothing between single quotes.
    const quote = openQuote === "'" ? token.at(-1) : token;
    if (quote === openQuote) openQuote = '';
    else if (!openQuote && (quote === '"' || quote === "'")) openQuote = quote;
    return token;
  });
}

/**
 * Settings for a merge that runs in `directory`. Each driver first gets the user's language back, and changes to the root
 * of the user's files, where `./tools/merge.sh` is.
 */
export function driversAsUnderGit({ config, git, here }: Repository, directory: string): Record<string, string> {
  const { LANGUAGE } = git.env;
  const language = LANGUAGE === undefined ? 'unset LANGUAGE' : `LANGUAGE=${quoted(LANGUAGE)}`;
  const enter = `cd ${quoted(platform.shellPath(here.root ?? here.gitDir))} || exit`;
  const keys = config.subsections('merge', 'driver').map((name) => `merge.${name}.driver`);
  const adapted = (command: string): string =>
    `${language}; ${enter}; ${withFilesIn(platform.shellPath(directory), command)}`;
  return Object.fromEntries(keys.map((key) => [key, adapted(config.get(key) ?? '')]));
}
