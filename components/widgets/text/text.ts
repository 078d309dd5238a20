/** Fits styled text to a number of columns. Text from a repository is made printable here, on its way to the screen. */
import stringWidth from 'string-width';
import type { Line, Span } from '../../../src/present/report-lines.ts';
import type { Slot } from '../../../src/text/colors.ts';
import { printable } from '../../../src/text/display.ts';
import { graphemesOf } from '../../../src/text/graphemes.ts';

export type Styled = readonly [text: string, style: Slot | readonly Slot[] | undefined];

const PLAIN_ASCII = /^[ -~]*$/;
/** No row is wider. A minified file's one line would otherwise be measured whole. */
const LONGEST_TEXT = 4000;

export function styled(span: Span): Styled {
  const [text, style] = typeof span === 'string' ? [span, undefined] : span;
  return [printable(text.slice(0, LONGEST_TEXT)), style];
}

export function measure(text: string): number {
  return PLAIN_ASCII.test(text) ? text.length : stringWidth(text);
}

export function widthOf(line: Line): number {
  return line.reduce((sum, span) => sum + measure(styled(span)[0]), 0);
}

function head(text: string, width: number): string {
  if (PLAIN_ASCII.test(text)) return text.slice(0, Math.max(width, 0));
  let taken = '';
  let used = 0;
  for (const segment of graphemesOf(text)) {
    used += measure(segment);
    if (used > width) break;
    taken += segment;
  }
  return taken;
}

/** Exactly `width` columns: padded, or cut and ended with `more`. */
export function fit(line: Line, width: number, more: string): Styled[] {
  const overflows = widthOf(line) > width;
  let left = overflows ? width - 1 : width;
  const spans: Styled[] = [];
  for (const [text, style] of line.map(styled)) {
    const part = measure(text) > left ? head(text, left) : text;
    spans.push([part, style]);
    left -= measure(part);
    if (part !== text) break;
  }
  return width > 0 ? [...spans, [(overflows ? more : '') + ' '.repeat(Math.max(left, 0)), undefined]] : [];
}

/** `right` stands at the right edge, and `left` gives way to it. */
export function spread(left: Line, right: Line, width: number, more: string, share = 0.5): Line {
  const room = Math.min(widthOf(right), Math.floor(width * share));
  return [...fit(left, width - room - 1, more), ' ', ...fit(right, room, more)];
}

/** Breaks at spaces. Further rows keep the first one's indentation. */
export function wrap(line: Line, width: number): Line[] {
  if (widthOf(line) <= width) return [line];
  const spans = line.map(styled);
  const indent = ' '.repeat(Math.min(/^ */.exec(spans[0]?.[0] ?? '')?.[0].length ?? 0, Math.floor(width / 2)));
  const rows: Line[] = [[]];
  let used = 0;
  for (const [text, style] of spans) {
    for (let word of text.match(/ +|[^ ]+/g) ?? []) {
      while (word) {
        const fitsNoRow = measure(word) > width - indent.length;
        const part = used + measure(word) <= width ? word : fitsNoRow ? head(word, width - used) : '';
        rows.at(-1)?.push([part, style]);
        used += measure(part);
        word = word.slice(part.length);
        if (word) {
          rows.push([indent]);
          used = indent.length;
          word = word.trimStart();
        }
      }
    }
  }
  return rows;
}

export function wrapAll(lines: readonly Line[], width: number): Line[] {
  return lines.flatMap((line) => wrap(line, width));
}

/** A long path loses its middle, since its start and its name say the most. */
export function shortPath(path: string, width: number, more: string): string {
  const shown = printable(path);
  if (measure(shown) <= width) return shown;
  const start = head(shown, Math.floor((width - 1) / 3));
  const backwards = graphemesOf(shown).reverse().join('');
  const end = graphemesOf(head(backwards, width - 1 - measure(start)));
  return start + more + end.reverse().join('');
}
