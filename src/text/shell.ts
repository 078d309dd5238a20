import { octalEscapes } from './bytes.ts';
import { UNPRINTABLE } from './display.ts';

const PLAIN_WORD = /^[\w@%+:,./-][\w@%+=:,./-]*$/;

/** One word for a POSIX shell, on one line and safe to print. */
export function shellWord(word: string): string {
  if (PLAIN_WORD.test(word)) return word;
  const quoted = word
    .replaceAll("'", `'\\''`)
    .replace(UNPRINTABLE, (character) => (character === '\n' ? '\n' : `'"$(printf '${octalEscapes(character)}')"'`))
    // Command substitution drops trailing newlines, so a newline needs the $'…' form.
    .replaceAll('\n', `'$'\\n''`);
  return `'${quoted}'`;
}

export function shellLine(words: readonly string[]): string {
  return words.map(shellWord).join(' ');
}
