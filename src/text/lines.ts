/** UTF-8's byte order mark, with one character for each byte. */
export const BOM = '\xef\xbb\xbf';

/** Each keeps its ending. */
export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function withoutBom(text: string): string {
  return text.startsWith(BOM) ? text.slice(BOM.length) : text;
}

export function withoutLineEnding(line: string): string {
  return line.replace(/\r?\n$/, '');
}

/** How many lines end in the text. */
export function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export function firstLine(text: string): string {
  return text.split('\n', 1)[0] ?? '';
}
