import type { ReactNode } from 'react';
import type { Line } from '../src/present/report-lines.ts';
import type { Cursor } from './cursor.ts';
import type { Binding } from './keymap.ts';

export const STEPS = ['Branches', 'Onto', 'Range', 'Plan', 'Replay'] as const;

export interface Area {
  width: number;
  height: number;
}

/** A screen keeps its state outside React, so that keys can change it between two frames. */
export interface Screen {
  /** A step of the wizard, or a title of its own. */
  title(): (typeof STEPS)[number] | Line;
  /** For the right of the header. */
  note?(): Line;
  readonly cursor?: Pick<Cursor<unknown>, 'bindings' | 'type' | 'query' | 'isSearching'>;
  bindings(): Binding[];
  body(area: Area): ReactNode;
  /** It is being left for good. */
  close?(): void;
}
