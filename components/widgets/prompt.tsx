import { useState, type ReactNode } from 'react';
import { bind } from '../keymap.ts';
import { useShell } from '../shell/context.ts';
import { Overlay } from '../shell/overlay.tsx';
import { textInputReducer, textOf, type TextState } from './text-input-reducer.ts';
import { TextInput } from './text-input.tsx';

interface PromptProps {
  question: string;
  /** What stands in the field at first. */
  initial?: string;
  onAccept: (text: string) => void | Promise<void>;
}

const LINE_KEYS: Record<string, string | undefined> = { home: 'ctrl-a', end: 'ctrl-e' };

/** An overlay that asks for one line of text. It closes before it hands the answer on. */
export function Prompt({ question, initial = '', onAccept }: PromptProps): ReactNode {
  const shell = useShell();
  const [state, setState] = useState<TextState>({ before: initial, after: '' });
  const input = {
    type: (key: string): boolean => {
      const next = textInputReducer(state, LINE_KEYS[key] ?? key);
      if (next) setState(next);
      return next !== undefined;
    },
    paste: (text: string): boolean => {
      setState({ ...state, before: state.before + text.replace(/\n+$/, '').replaceAll('\n', ' ') });
      return true;
    },
  };
  const answer = textOf(state).trim();
  const accept = (): void | Promise<void> => {
    shell.back();
    return onAccept(answer);
  };
  const bindings = bind('dialog', { accept: { run: accept, unless: answer === '' && 'type something first' } });
  return (
    <Overlay title={[[question, 'strong']]} rows={1} bindings={bindings} input={input}>
      <TextInput prompt=" " state={state} />
    </Overlay>
  );
}
