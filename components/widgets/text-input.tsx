import type { ReactNode } from 'react';
import { graphemesOf } from '../../src/text/graphemes.ts';
import { useArea } from './area.ts';
import { Rows } from './rows.tsx';
import type { TextState } from './text-input-reducer.ts';
import { widthOf } from './text/text.ts';

/** The caret is a character, so that it shows without colour. */
const CARET = '_';

function tail(text: string, width: number): string {
  let kept = '';
  for (const grapheme of graphemesOf(text).reverse()) {
    if (widthOf([grapheme + kept]) > width) break;
    kept = grapheme + kept;
  }
  return kept;
}

/** One row of text that is being typed. Long text loses its start, so that the caret stays in view. */
export function TextInput({ prompt, state }: { prompt: string; state: TextState }): ReactNode {
  // One more column is kept for the mark that ends a row that is cut.
  const room = useArea().width - widthOf([prompt, CARET]) - 1;
  return <Rows lines={[[[prompt, 'accent'], tail(state.before, room), [CARET, 'accent'], state.after]]} />;
}
