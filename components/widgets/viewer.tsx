import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { Screen } from '../shell/screen.tsx';
import { usePaneArea } from '../shell/use-body-area.ts';
import type { Keys } from '../shell/use-keys.ts';
import { Rows } from './rows.tsx';
import type { LazyLine } from './text/lazy-lines.ts';
import { useList } from './use-list.ts';

function plainText(line: LazyLine): string {
  return line()
    .map((span) => (typeof span === 'string' ? span : span[0]))
    .join('');
}

interface ViewerProps extends Omit<Keys, 'list'> {
  title: Line;
  paneTitle: string;
  lines: readonly LazyLine[];
  startsAtEnd?: boolean;
}

/** A screen of text that scrolls. The cursor is its first row. */
export function Viewer({ title, lines, startsAtEnd, ...keys }: ViewerProps): ReactNode {
  const { height } = usePaneArea();
  const list = useList(lines, {
    text: plainText,
    pageRows: height,
    start: (line) => !startsAtEnd || line === lines.at(-1),
  });
  const end = Math.min(list.index + height, lines.length);
  const note: Line = list.index > 0 ? [[`${end}/${lines.length}`, 'faint']] : [];
  return (
    <Screen title={title} note={note} list={list} {...keys}>
      <Rows lines={lines.slice(list.index, end).map((line) => line())} />
    </Screen>
  );
}
