import { useLayoutEffect } from 'react';
import { interrupted } from '../../src/model/errors.ts';
import { bind, type Binding } from '../keymap.ts';
import type { ListControls } from '../widgets/use-list.ts';
import { useLayer, useShell, useShellState } from './context.ts';

export interface Keys {
  bindings?: readonly Binding[];
  /** The list that has the focus. It adds its own keys, its search and the wheel. */
  list?: ListControls;
  /** In place of opening the help. */
  onHelp?: () => void;
}

/** Takes the input while this screen is the top one. Gives all of its bindings, with those that work everywhere. */
export function useKeys({ bindings = [], list, onHelp }: Keys): Binding[] {
  const shell = useShell();
  const { isTop } = useLayer();
  const isFirst = useShellState().layers.length <= 1;
  const all: Binding[] = [
    ...bindings,
    ...(list?.bindings ?? []),
    ...bind('everywhere', {
      back: { run: () => shell.back(), label: !isFirst && 'back' },
      help: onHelp ?? (() => shell.open(shell.host.helpScreen(all))),
      quit: { run: () => shell.quit(), label: isFirst && 'quit' },
      interrupt: () => shell.quit(interrupted()),
      suspend: () => shell.host.suspend(),
    }),
  ];
  useLayoutEffect(() =>
    isTop ? shell.focus({ bindings: all, type: list?.type, paste: list?.paste, scroll: list?.moveBy }) : undefined,
  );
  return all;
}
