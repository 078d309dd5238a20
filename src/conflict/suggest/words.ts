/** Whitespace is spelt out here, since `\s` and `trim` also take the byte A0, which is part of many UTF-8 characters. */

export function withoutWhitespace(text: string): string {
  return text.replace(/[ \t\r\n]+/g, '');
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

export function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? '';
}

/** Names and numbers, without punctuation. */
export function wordsIn(text: string): string[] {
  return text.match(/[\w\x80-\xff]+/g) ?? [];
}

/** The share of their words that two texts have in common, from 0 to 1. */
export function similarity(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return (2 * shared) / (a.size + b.size || 1);
}
