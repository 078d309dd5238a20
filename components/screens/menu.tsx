import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { Cursor } from '../cursor.ts';
import { bind, type Binding } from '../keymap.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { pointed, Rows } from '../widgets/rows.tsx';

export interface MenuItem<T> {
  label: string;
  value: T;
}

/** Chooses one item or, with `several`, any number. It closes before it hands them on. */
export class Menu<T> implements Screen {
  readonly cursor: Cursor<MenuItem<T>>;
  private readonly selected = new Set<MenuItem<T>>();

  constructor(
    private readonly ui: Ui,
    private readonly question: string,
    items: readonly MenuItem<T>[],
    private readonly accept: (first: T, all: T[]) => void | Promise<void>,
    private readonly several = false,
  ) {
    this.cursor = new Cursor(items, { text: ({ label }) => label });
  }

  title(): Line {
    return [[this.question, 'strong']];
  }

  bindings(): Binding[] {
    const { item } = this.cursor;
    const chosen = this.cursor.items
      .filter((each) => (this.several ? this.selected.has(each) : each === item))
      .map(({ value }) => value);
    const run = (): void | Promise<void> => {
      this.ui.back();
      return this.accept(chosen[0] as T, chosen);
    };
    const toggle = (): void => void (item && !this.selected.delete(item) && this.selected.add(item));
    return bind('dialog', {
      accept: { run, unless: chosen.length === 0 && 'select at least one first' },
      ...(this.several ? { toggle } : {}),
    });
  }

  body(area: Area): ReactNode {
    const box = (item: MenuItem<T>): string => (this.several ? `[${this.selected.has(item) ? 'x' : ' '}] ` : '');
    const lines = this.cursor.window(area.height, (item, n) => [
      pointed([box(item), item.label], n === this.cursor.index, this.ui.symbols),
    ]);
    return <Rows lines={lines} {...area} />;
  }
}
