import { useState, type ReactNode } from 'react';
import { bind } from '../keymap.ts';
import { useShell } from '../shell/context.ts';
import { Overlay } from '../shell/overlay.tsx';
import { useTheme } from '../theme.ts';
import { List } from './list.tsx';
import { toggled } from './selection.ts';
import { pointed } from './text/pointed.ts';
import { useList } from './use-list.ts';

export interface MenuItem<T> {
  label: string;
  value: T;
}

interface MenuProps<T> {
  question: string;
  items: readonly MenuItem<T>[];
  /** Any number can be selected, in place of the one under the cursor. */
  several?: boolean;
  onAccept: (first: T, all: T[]) => void | Promise<void>;
}

/** An overlay that asks for a choice. It closes before it hands the answer on. */
export function Menu<T>({ question, items, several = false, onAccept }: MenuProps<T>): ReactNode {
  const shell = useShell();
  const { symbols } = useTheme();
  const list = useList(items, { text: ({ label }) => label });
  const [selected, setSelected] = useState<ReadonlySet<MenuItem<T>>>(new Set());
  const { item } = list;
  const chosen = items.filter((each) => (several ? selected.has(each) : each === item)).map(({ value }) => value);
  const bindings = bind('dialog', {
    accept: {
      run: () => {
        shell.back();
        return onAccept(chosen[0] as T, chosen);
      },
      unless: chosen.length === 0 && 'select at least one first',
    },
    toggle: several && item ? () => setSelected(toggled(selected, item)) : undefined,
  });
  const checkbox = (each: MenuItem<T>): string => (several ? `[${selected.has(each) ? 'x' : ' '}] ` : '');
  return (
    <Overlay title={[[question, 'strong']]} rows={items.length} bindings={bindings} list={list}>
      <List list={list} linesOf={(each, isCursor) => [pointed([checkbox(each), each.label], isCursor, symbols)]} />
    </Overlay>
  );
}
