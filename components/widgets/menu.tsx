import { useState, type ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { bind } from '../keymap.ts';
import { useShell } from '../shell/context.ts';
import { Overlay } from '../shell/overlay.tsx';
import { useTheme } from '../theme.ts';
import { useArea } from './area.ts';
import { List } from './list.tsx';
import { toggled } from './selection.ts';
import { pointed } from './text/pointed.ts';
import { spread } from './text/text.ts';
import { useList, type ListModel } from './use-list.ts';

export interface MenuItem<T> {
  label: string;
  /** Stands at the right. */
  note?: string;
  value: T;
}

interface MenuProps<T> {
  question: string;
  items: readonly MenuItem<T>[];
  /** Any number can be selected, in place of the one under the cursor. */
  several?: boolean;
  onAccept: (first: T, all: T[]) => void | Promise<void>;
}

interface MenuListProps<T> {
  list: ListModel<MenuItem<T>>;
  checkbox: (item: MenuItem<T>) => string;
}

function MenuList<T>({ list, checkbox }: MenuListProps<T>): ReactNode {
  const { symbols } = useTheme();
  const { width } = useArea();
  const linesOf = (item: MenuItem<T>, isCursor: boolean): Line[] => {
    const line = pointed([checkbox(item), item.label], isCursor, symbols);
    return [item.note ? spread(line, [[`${item.note} `, 'accent']], width, symbols.more) : line];
  };
  return <List list={list} linesOf={linesOf} />;
}

/** An overlay that asks for a choice. It closes before it hands the answer on. */
export function Menu<T>({ question, items, several = false, onAccept }: MenuProps<T>): ReactNode {
  const shell = useShell();
  const list = useList(items, { text: ({ label, note = '' }) => `${label} ${note}` });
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
      <MenuList list={list} checkbox={checkbox} />
    </Overlay>
  );
}
