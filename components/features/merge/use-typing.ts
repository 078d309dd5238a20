import { useEffect } from 'react';
import { withResultText } from '../../../src/conflict/edit/result-lines.ts';
import { findText, type TypingEvent } from '../../../src/conflict/edit/typing.ts';
import type { MergeFile } from '../../../src/model/merge-file.ts';
import { bind } from '../../keymap.ts';
import type { Keys } from '../../shell/use-keys.ts';
import { useLatest } from '../../shell/use-latest.ts';
import { pageRows } from '../../widgets/code/use-scroll.ts';
import { saveFile } from './hunk-actions.ts';
import { CHOOSING, type Mode } from './state.ts';
import type { Merge } from './use-merge.ts';
import type { ResultView } from './use-result-view.tsx';

/** The keys that mean the same in every editor, and so are not in the keymap. */
const EVENTS: Record<string, TypingEvent | undefined> = {
  space: { type: 'insert', text: ' ' },
  enter: { type: 'newline' },
  tab: { type: 'indent' },
  backspace: { type: 'delete', motion: 'left' },
  delete: { type: 'delete', motion: 'right' },
  left: { type: 'move', motion: 'left' },
  right: { type: 'move', motion: 'right' },
  up: { type: 'move-rows', rows: -1 },
  down: { type: 'move-rows', rows: 1 },
};

/** Undefined where nothing has been typed, or all of it has been undone. */
function typedFile(mode: Mode): MergeFile | undefined {
  return mode.kind === 'typing' && mode.typing.past.length ? withResultText(mode.from, mode.typing) : undefined;
}

/** The keys while the user types in the result. What they typed is stored even if the program is interrupted. */
export function useTyping(merge: Merge, view: ResultView): Keys | undefined {
  const { shell, conflictSession, conflict, state, dispatch } = merge;
  const saveTyped = useLatest(async () => {
    const file = typedFile(state.mode);
    // The screens are closing, so the warnings go to the plain output.
    if (file && conflict) shell.session.recoveries.push(...(await conflictSession.write(conflict, file)));
  });
  useEffect(() => shell.beforeQuit(() => saveTyped.current()), [shell, saveTyped]);
  if (state.mode.kind !== 'typing') return undefined;

  const send = (event: TypingEvent): void => dispatch({ type: 'typed', event });
  const { lines, caret } = state.mode.typing;
  const find = (wanted: string): void => {
    const found = findText(lines, wanted, caret);
    if (found) send({ type: 'place', caret: found });
    else shell.say(`The file has no "${wanted}".`);
  };
  const eventOf = (key: string): TypingEvent | undefined => {
    if ([...key].length === 1) return { type: 'insert', text: key };
    if (key !== 'pageup' && key !== 'pagedown') return EVENTS[key];
    const rows = pageRows(view.scroll);
    return { type: 'move-rows', rows: key === 'pageup' ? -rows : rows };
  };
  const input = {
    type: (key: string): boolean => {
      const event = eventOf(key);
      if (event) send(event);
      return event !== undefined;
    },
    paste: (text: string): boolean => {
      send({ type: 'insert', text });
      return true;
    },
  };
  const bindings = bind('typing', {
    done: async () => {
      const file = typedFile(state.mode);
      try {
        if (file) await saveFile(merge, file, { stays: true });
      } catch (error) {
        // After any other failure, the text stays on the screen for another try.
        if (await conflictSession.isOutdated()) dispatch({ type: 'mode', mode: CHOOSING });
        throw error;
      }
      dispatch({ type: 'mode', mode: CHOOSING });
    },
    undo: () => send({ type: 'undo' }),
    redo: () => send({ type: 'redo' }),
    cut: () => send({ type: 'cut-line' }),
    'put-back': () => send({ type: 'put-back' }),
    find: () => view.search(find),
    'find-next': () => view.search(find, true),
    top: () => send({ type: 'move', motion: 'top' }),
    bottom: () => send({ type: 'move', motion: 'bottom' }),
    'delete-word': () => send({ type: 'delete', motion: 'word-left' }),
    'word-left': () => send({ type: 'move', motion: 'word-left' }),
    'word-right': () => send({ type: 'move', motion: 'word-right' }),
    home: () => send({ type: 'move', motion: 'home' }),
    end: () => send({ type: 'move', motion: 'end' }),
  });
  return { bindings, input };
}
