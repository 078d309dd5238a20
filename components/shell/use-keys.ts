import { useLayoutEffect } from 'react';
import { interrupted } from '../../src/model/errors.ts';
import { bind, type Action, type Binding } from '../keymap.ts';
import type { ListControls } from '../widgets/use-list.ts';
import type { InputTarget } from './shell.ts';
import { useLayer, useShell, useShellState } from './context.ts';
import { useLatest } from './use-latest.ts';

export interface Keys {
  bindings?: readonly Binding[];
  /** The list that has the focus. It adds its own keys, its search and the wheel. */
  list?: ListControls;
  /** Text that is being typed. It is offered each key before any binding. */
  input?: Pick<InputTarget, 'type' | 'paste'>;
  /** In place of going back one screen. */
  onBack?: Action['run'];
  /** What `onBack` does, for the footer of a screen that has none beneath it. */
  backLabel?: string;
  /** In place of leaving, here and on any screen that covers this one. Ctrl-C leaves all the same. */
  onQuit?: () => void;
  /** In place of opening the help. */
  onHelp?: () => void;
}

/** Takes the input while this screen is the top one. Gives all of its bindings, with those that work everywhere. */
export function useKeys({ bindings = [], list, input, onBack, backLabel, onQuit, onHelp }: Keys): Binding[] {
  const shell = useShell();
  const { isTop } = useLayer();
  const isFirst = useShellState().layers.length <= 1;
  const goBack = (isFirst && shell.returnToStart) || (() => shell.back());
  const all: Binding[] = [
    ...bindings,
    ...(list?.bindings ?? []),
    ...bind('everywhere', {
      back: { run: onBack ?? goBack, label: backLabel ?? (!isFirst && 'back') },
      // Where text is typed, the key for the help is a character like any other.
      help: { run: onHelp ?? (() => shell.open(shell.host.helpScreen(all))), label: !input && 'help' },
      quit: { run: () => shell.askToQuit(), label: isFirst && !input && 'quit' },
      interrupt: () => shell.quit(interrupted()),
      suspend: () => shell.host.suspend(),
    }),
  ];
  const { type, paste } = input ?? list ?? {};
  useLayoutEffect(() => (isTop ? shell.focus({ bindings: all, type, paste, scroll: list?.moveBy }) : undefined));
  const latestOnQuit = useLatest(onQuit);
  const asks = onQuit !== undefined;
  useLayoutEffect(
    () => (asks ? shell.insteadOfQuit(() => latestOnQuit.current?.()) : undefined),
    [shell, asks, latestOnQuit],
  );
  return all;
}
