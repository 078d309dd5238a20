import { useRef, useState } from 'react';
import { resultTextOf } from '../../../src/conflict/edit/result-lines.ts';
import { findText, type Caret } from '../../../src/conflict/edit/typing.ts';
import { countNewlines, linesOf } from '../../../src/text/lines.ts';
import type { Actions } from '../../keymap.ts';
import { useScroll, type Scroll } from '../../widgets/code/use-scroll.ts';
import { Prompt } from '../../widgets/prompt.tsx';
import { firstLineOf } from './result-source.ts';
import type { ShownResult } from './shown-result.ts';
import type { Merge } from './use-merge.ts';

/** A result of up to this many lines is in view as a whole, even at 80×24. */
export const SHORT_RESULT_LINES = 5;

/** Which part of the file the result pane shows. */
export interface ResultView {
  scroll: Scroll;
  /** In place of the hunk as a whole. */
  centre: number | undefined;
  actions: Actions<'conflict'>;
  /** Where typing begins: at what is being looked at. */
  rowForCaret: () => number;
  /** Asks for some text, or with `again` takes the last one. */
  search: (find: (wanted: string) => void, again?: boolean) => void;
}

function firstDifference(before: string, after: string): number {
  const old = linesOf(before);
  const lines = linesOf(after);
  const found = lines.findIndex((line, n) => line !== old[n]);
  return found < 0 ? Math.max(lines.length - 1, 0) : found;
}

/** When a long result is replaced by another, the pane goes to where they differ. */
export function useResultView({ shell, state }: Merge, shown: ShownResult | undefined): ResultView {
  const place = `${state.index} ${state.hunkIndex}`;
  const text = shown?.text ?? '';
  const start = shown ? firstLineOf(shown.file, state.hunkIndex) : 0;
  const length = countNewlines(text);
  const [seen, setSeen] = useState<{ place: string; text: string; centre?: number; jumps: number }>({
    place,
    text,
    jumps: 0,
  });
  if (seen.place !== place || seen.text !== text) {
    const isLong = seen.place === place && length > SHORT_RESULT_LINES;
    setSeen({
      place,
      text,
      centre: isLong ? start + firstDifference(seen.text, text) : undefined,
      jumps: seen.jumps + 1,
    });
  }
  const scroll = useScroll(String(seen.jumps));
  const lastWanted = useRef('');
  const { centre } = seen;
  const goTo = (line: number | undefined): void => setSeen({ ...seen, centre: line, jumps: seen.jumps + 1 });

  const search: ResultView['search'] = (find, again) => {
    const accept = (wanted: string): void => {
      lastWanted.current = wanted;
      find(wanted);
    };
    if (again && lastWanted.current) find(lastWanted.current);
    else shell.openOverlay(<Prompt question="Find in the file" initial={lastWanted.current} onAccept={accept} />);
  };
  const scrollTo = (wanted: string): void => {
    const from: Caret = { row: centre ?? start, offset: centre === undefined ? -1 : Infinity };
    const found = shown && findText(resultTextOf(shown.file).lines, wanted, from);
    if (found) goTo(found.row);
    else shell.say(`The file has no "${wanted}".`);
  };
  const end = start + Math.max(length - 1, 0);
  const actions = shown && { search: () => search(scrollTo), 'hunk-end': () => goTo(centre === end ? undefined : end) };
  const rowForCaret = (): number => {
    const { first, last } = scroll.inView.current;
    const wanted = centre ?? start;
    return scroll.rows && (wanted < first || wanted > last) ? Math.floor((first + last) / 2) : wanted;
  };
  return { scroll, centre, actions: actions ?? {}, rowForCaret, search };
}
