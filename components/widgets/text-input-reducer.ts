import { graphemesOf } from '../../src/text/graphemes.ts';

/** One line of text, in the two parts that the caret divides it into. */
export interface TextState {
  before: string;
  after: string;
}

export const EMPTY_TEXT: TextState = { before: '', after: '' };

export function textOf({ before, after }: TextState): string {
  return before + after;
}

/** The text after a key, with a shell's editing keys. Undefined for a key that has no meaning in text. */
export function textInputReducer(state: TextState, key: string): TextState | undefined {
  const { before, after } = state;
  const previous = graphemesOf(before).at(-1) ?? '';
  const next = graphemesOf(after)[0] ?? '';
  const shorterBefore = before.slice(0, before.length - previous.length);
  switch (key) {
    case 'left':
      return { before: shorterBefore, after: previous + after };
    case 'right':
      return { before: before + next, after: after.slice(next.length) };
    case 'ctrl-a':
      return { before: '', after: before + after };
    case 'ctrl-e':
      return { before: before + after, after: '' };
    case 'backspace':
      return { before: shorterBefore, after };
    case 'delete':
      return { before, after: after.slice(next.length) };
    case 'ctrl-w':
      return { before: before.replace(/\S*\s*$/, ''), after };
    case 'ctrl-u':
      return { before: '', after };
    case 'space':
      return { before: `${before} `, after };
    default:
      return [...key].length === 1 ? { before: before + key, after } : undefined;
  }
}
