/** What the tree of files says about a conflict. */
import { hasHunks, pathOf, type Conflict } from '../../../src/model/conflict.ts';
import type { Sides } from '../../../src/model/merge.ts';
import { MODE, shortOid } from '../../../src/model/objects.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { count } from '../../../src/text/display.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import { shortPath, spread, widthOf } from '../../widgets/text/text.ts';
import type { TreeRow } from './file-tree.ts';
import { isUnresolved } from './state.ts';

/** The mode is left out for an ordinary file. */
export function stageLines(conflict: Conflict, sides: Sides<string>): Line[] {
  const names = ['', sides.base, sides.onto, sides.commit];
  return conflict.stages.map(({ stage, mode, oid, path }) => {
    const facts = [
      `stage ${stage}`,
      mode === MODE.file ? '' : mode,
      shortOid(oid),
      path === pathOf(conflict) ? '' : `${path},`,
      names[stage],
    ];
    return [[facts.filter(Boolean).join(' '), 'faint']];
  });
}

function noteOf(members: readonly Conflict[], isDirectory: boolean, hunkCounts: ReadonlyMap<string, number>): string {
  const open = members.filter(isUnresolved);
  const [first] = open;
  if (!first) return '';
  if (isDirectory)
    return open.every(({ kind }) => kind === first.kind) ? `${open.length} ${first.kind}` : `${open.length} open`;
  if (first.state === 'remembered') return 'remembered';
  if (first.movedTo !== undefined) return 'moved';
  const hunks = hasHunks(first) ? hunkCounts.get(pathOf(first)) : undefined;
  return hunks ? count(hunks, 'hunk') : first.kind;
}

interface RowContext {
  conflicts: readonly Conflict[];
  hunkCounts: ReadonlyMap<string, number>;
  selected: ReadonlySet<number>;
  width: number;
  symbols: Symbols;
}

export function treeLine(row: TreeRow, { conflicts, hunkCounts, selected, width, symbols }: RowContext): Line {
  const members = row.members.flatMap((member) => conflicts[member] ?? []);
  const marks = {
    open: [symbols.no, 'bad'],
    remembered: [symbols.same, 'warn'],
    resolved: [symbols.yes, 'good'],
  } as const;
  const [, tone] = marks[members.find(isUnresolved)?.state ?? 'resolved'];
  const fold = row.directory === 'folded' ? symbols.closed : symbols.open;
  const isSelected = row.members.every((member) => selected.has(member));
  const lead: Line = [
    selected.size ? [isSelected ? '[x] ' : '[ ] ', isSelected ? 'accent' : 'faint'] : '',
    ' '.repeat(row.depth),
    row.directory ? [fold, tone] : marks[members[0]?.state ?? 'open'],
    ' ',
  ];
  const note = row.directory === 'unfolded' ? '' : noteOf(members, row.directory !== undefined, hunkCounts);
  const name = shortPath(row.name || '(no file)', width - widthOf([...lead, note]) - 1, symbols.more);
  return spread([...lead, name], [[note, 'faint']], width, symbols.more);
}
