/** The one row that says where you are: the commit, the file, the function, the hunk. */
import { enclosingName } from '../../../src/conflict/edit/enclosing.ts';
import { isOpen } from '../../../src/conflict/edit/hunk-edits.ts';
import { pathOf } from '../../../src/model/conflict.ts';
import type { MergeFile } from '../../../src/model/merge-file.ts';
import type { StopSummary } from '../../../src/model/report.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { fromByteText } from '../../../src/text/bytes.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import { shortPath, widthOf } from '../../widgets/text/text.ts';
import { isUnresolved, type MergeState } from './state.ts';

const MOST_HUNK_MARKS = 8;
const SHORTEST_PATH = 20;

export function enclosingOf({ hunks, between }: MergeFile, index: number): string | undefined {
  const hunk = hunks[index];
  if (!hunk) return undefined;
  const above = between.slice(0, index + 1).map((text, n) => text + (n < index ? (hunks[n]?.onto ?? '') : ''));
  const name = enclosingName(above.join(''), hunk.onto + hunk.commit);
  return name && fromByteText(name);
}

function hunkCounter({ contents, hunkIndex }: MergeState, symbols: Symbols): Line {
  const hunks = contents?.file?.hunks ?? [];
  const hunk = hunks[hunkIndex];
  if (!hunk) return [];
  const marks = hunks.map((each): Line[number] => (isOpen(each) ? [symbols.commit, 'bad'] : [symbols.decided, 'good']));
  const left: Line = [[`${hunks.filter(isOpen).length} open`, 'faint']];
  return [
    `hunk ${hunk.id}/${Math.max(...hunks.map(({ id }) => id))} `,
    ...(hunks.length > MOST_HUNK_MARKS ? left : marks),
    '  ',
  ];
}

export function headerOf(
  { by, branch, position, total, subject }: StopSummary,
  state: MergeState,
  { enclosing, width, symbols }: { enclosing: string | undefined; width: number; symbols: Symbols },
): { title: Line; note: Line } {
  const { conflicts, index } = state;
  const conflict = conflicts[index];
  const open = conflicts.filter(isUnresolved).length;
  const command = by === 'replant' || by === 'none' ? '' : `git ${by}: `;
  const counter = by === 'replant' || total > 1 ? ` ${position}/${total}` : '';
  const place: Line = [
    [command, 'faint'],
    [branch + counter, ['accent', 'strong']],
  ];
  if (!conflict) return { title: [...place, subject ? ` "${subject}"` : ''], note: [] };
  const note: Line = [
    ...hunkCounter(state, symbols),
    [`${conflicts.length - open} of ${conflicts.length} resolved`, open ? undefined : 'good'],
  ];
  const room = width - widthOf(place) - widthOf(note) - 3;
  const inside: Line = enclosing ? [[`  ${enclosing}`, 'faint']] : [];
  const path = shortPath(
    pathOf(conflict),
    Math.max(room - widthOf(inside), Math.min(room, SHORTEST_PATH)),
    symbols.more,
  );
  // What a merge brings in is no commit of this branch.
  const quoted = subject && by !== 'merge' ? ` "${subject}"` : '';
  const hasRoomForSubject = widthOf([quoted, path, ...inside]) <= room;
  return { title: [...place, hasRoomForSubject ? quoted : '', [`  ${path}`, 'strong'], ...inside], note };
}
