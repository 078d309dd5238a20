import { octalEscapes } from './bytes.ts';
import { UNPRINTABLE } from './display.ts';

const PLAIN_WORD = /^[\w@%+:,./-][\w@%+=:,./-]*$/;
/** Command substitution drops trailing newlines, so a newline is printed together with what follows it. */
const SPECIAL = new RegExp(`\\n+[^\\n]?|'|${UNPRINTABLE.source}`, 'gu');

function unquoted(part: string): string {
  if (part === "'") return "\\'";
  return part.endsWith('\n') ? `$'${'\\n'.repeat(part.length)}'` : `"$(printf '${octalEscapes(part)}')"`;
}

/** One word for a POSIX shell, on one line and safe to print. */
export function shellWord(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replace(SPECIAL, (part) => `'${unquoted(part)}'`)}'`;
}

export function shellLine(words: readonly string[]): string {
  return words.map(shellWord).join(' ');
}
