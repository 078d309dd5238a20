import type { ReactNode } from 'react';
import { commitText } from '../../src/app/queries/inspect.ts';
import { describeCommit, type CommitSummary } from '../../src/model/objects.ts';
import type { Line } from '../../src/present/report-lines.ts';
import { Cursor } from '../cursor.ts';
import type { Binding } from '../keymap.ts';
import { loadGrammars, patchLines } from '../layout/highlight.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { Rows } from '../widgets/rows.tsx';

export type LazyLine = () => Line;

function textOf(line: LazyLine): string {
  return line()
    .map((span) => (typeof span === 'string' ? span : span[0]))
    .join('');
}

/** Text that scrolls. The cursor is its first row. */
export class Viewer implements Screen {
  readonly cursor = new Cursor<LazyLine>([], { text: textOf });
  private width = 0;
  private height = 0;

  constructor(
    private readonly heading: Line,
    private readonly linesFor: (width: number) => LazyLine[],
    readonly bindings: () => Binding[] = () => [],
  ) {}

  title(): Line {
    return this.heading;
  }

  note(): Line {
    const { index, items } = this.cursor;
    return items.length > this.height
      ? [[`${Math.min(index + this.height, items.length)}/${items.length}`, 'faint']]
      : [];
  }

  refresh(): void {
    this.width = 0;
  }

  body(area: Area): ReactNode {
    const { cursor } = this;
    if (area.width !== this.width) cursor.replace(this.linesFor((this.width = area.width)));
    this.height = area.height;
    if (!cursor.isSearching) cursor.index = Math.max(0, Math.min(cursor.index, cursor.items.length - area.height));
    return (
      <Rows lines={cursor.items.slice(cursor.index, cursor.index + area.height).map((line) => line())} {...area} />
    );
  }
}

export function lazy(lines: readonly Line[]): LazyLine[] {
  return lines.map((line) => () => line);
}

export async function viewCommit(ui: Ui, commit: CommitSummary): Promise<void> {
  const [text] = await Promise.all([commitText(ui.session, commit.oid), loadGrammars()]);
  ui.open(new Viewer([[describeCommit(commit), 'strong']], () => patchLines(text)));
}
