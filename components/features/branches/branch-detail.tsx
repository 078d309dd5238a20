import type { ReactNode } from 'react';
import { shortOid } from '../../../src/model/objects.ts';
import type { BranchStatus } from '../../../src/model/report.ts';
import { branchNeeds, type Line } from '../../../src/present/report-lines.ts';
import { count } from '../../../src/text/display.ts';
import { useTheme } from '../../theme.ts';
import { useArea } from '../../widgets/area.ts';
import { Rows } from '../../widgets/rows.tsx';
import { wrapAll } from '../../widgets/text/text.ts';

export function BranchDetail({ branch }: { branch: BranchStatus }): ReactNode {
  const { symbols } = useTheme();
  const { width, height } = useArea();
  const { name, commits, worktree, current } = branch;
  const summary: Line[] = [
    [[name, 'strong'], `: ${count(commits.length, 'commit')}`, ...branchNeeds(branch)],
    ...(worktree && !current ? [[`checked out in ${worktree}`]] : []),
  ];
  const newest = commits
    .slice(-height)
    .toReversed()
    .map(({ oid, subject, upstream }): Line => [
      [shortOid(oid), 'faint'],
      ` ${subject}`,
      [upstream ? `  ${symbols.same} upstream` : '', 'warn'],
    ]);
  return <Rows lines={[...wrapAll(summary, width), ...newest]} />;
}
