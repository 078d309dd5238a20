import type { ReactNode } from 'react';
import type { BranchStatus } from '../../../src/model/report.ts';
import type { Line, Span } from '../../../src/present/report-lines.ts';
import { age } from '../../../src/text/time.ts';
import { useTheme } from '../../theme.ts';
import { useArea } from '../../widgets/area.ts';
import { List } from '../../widgets/list.tsx';
import { Rows } from '../../widgets/rows.tsx';
import { pointed } from '../../widgets/text/pointed.ts';
import { spread } from '../../widgets/text/text.ts';
import type { ListModel } from '../../widgets/use-list.ts';
import type { BranchRow } from './rows.ts';

/** In a tall stack, only the end of the way to a branch is drawn. */
const LONGEST_LEAD = 20;

function flagOf({ merged, needsRestack, sync }: BranchStatus): Span {
  if (merged) return ['merged  ', 'good'];
  if (needsRestack) return ['restack  ', 'warn'];
  return sync === 'conflict' ? ['conflicts  ', 'bad'] : '';
}

function whereCheckedOut({ current, worktree }: BranchStatus): string {
  if (current) return ' (here)';
  return worktree ? ' (in a worktree)' : '';
}

interface BranchListProps {
  list: ListModel<BranchRow>;
  selected: ReadonlySet<string>;
  hasBranches: boolean;
  isDamaged: boolean;
}

export function BranchList({ list, selected, hasBranches, isDamaged }: BranchListProps): ReactNode {
  const { symbols } = useTheme();
  const { width, height } = useArea();
  const banner: Line[] = isDamaged ? [[['! This sparse checkout is damaged. Press D for the doctor.', 'warn']]] : [];
  if (!hasBranches)
    return <Rows lines={[...banner, ['There are no stacks: every local branch is a protected one.']]} />;

  function linesOf({ branch, lead, heading }: BranchRow, isCursor: boolean): Line[] {
    const left: Line = [
      `[${selected.has(branch.name) ? 'x' : ' '}] `,
      [lead.slice(-LONGEST_LEAD), 'faint'],
      [branch.name, 'accent'],
      whereCheckedOut(branch),
    ];
    const right: Line = [
      flagOf(branch),
      `${branch.commits.length} ahead  ${String(branch.behind).padStart(2)} behind`,
      [age(branch.time).padStart(12), 'faint'],
    ];
    const row = pointed(spread(left, right, width - 2, symbols.more, 0.65), isCursor, symbols);
    return heading === undefined ? [row] : [[[`      ${symbols.base} ${heading}`, 'strong']], row];
  }

  return (
    <>
      <Rows lines={banner} />
      <List list={list} linesOf={linesOf} height={height - banner.length} />
    </>
  );
}
