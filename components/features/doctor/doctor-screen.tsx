import { useState, type ReactNode } from 'react';
import { doctor } from '../../../src/app/commands/doctor.ts';
import { invert } from '../../../src/app/commands/undo.ts';
import type { Advice, Finding, DoctorReport } from '../../../src/model/report.ts';
import { findingLines, type Line } from '../../../src/present/report-lines.ts';
import { bind } from '../../keymap.ts';
import { useShell } from '../../shell/context.ts';
import { Screen } from '../../shell/screen.tsx';
import { useTheme } from '../../theme.ts';
import { useArea } from '../../widgets/area.ts';
import { List } from '../../widgets/list.tsx';
import { pointed } from '../../widgets/text/pointed.ts';
import { wrapAll } from '../../widgets/text/text.ts';
import { useList, type ListModel } from '../../widgets/use-list.ts';

const PATHS_OF_OTHERS = 3;
/** What the finding under the cursor leaves for its own words and its neighbours, before it lists paths. */
const ROWS_BESIDE_PATHS = 12;
const MOST_ADVICE_ROWS = 4;

function isRepairable(finding: Finding | undefined): boolean {
  return Boolean(finding?.fix) && !finding?.fixed;
}

function Findings({ list, advice }: { list: ListModel<Finding>; advice: readonly Advice[] }): ReactNode {
  const { symbols } = useTheme();
  const { width, height } = useArea();
  const sentences = advice.filter((each) => typeof each === 'string').map((sentence) => [sentence]);
  const after = wrapAll(sentences, width).slice(0, MOST_ADVICE_ROWS);
  const linesOf = (finding: Finding, isCursor: boolean): Line[] => {
    const paths = Math.max(PATHS_OF_OTHERS, isCursor ? height - after.length - ROWS_BESIDE_PATHS : 0);
    const lines = wrapAll(findingLines(finding, symbols, paths), width - 2);
    return [...lines.map((line, row) => [...pointed([], isCursor && row === 0, symbols), ...line]), []];
  };
  return <List list={list} linesOf={linesOf} after={after} />;
}

export function DoctorScreen({ report: firstReport }: { report: DoctorReport }): ReactNode {
  const shell = useShell();
  const [report, setReport] = useState(firstReport);
  const [repairs, setRepairs] = useState<readonly string[]>([]);
  const list = useList(report.findings, { start: isRepairable });

  const show = (next: DoctorReport): void => {
    shell.dispatch({ type: 'examined', report: next });
    setReport(next);
    const repairable = next.findings.findIndex(isRepairable);
    if (repairable >= 0) list.resetTo(repairable);
  };
  const fix = async (which: true | string): Promise<void> => {
    const next = await doctor(shell.actionSession, { fix: which });
    if (next.operation) setRepairs([...repairs, next.operation]);
    show(next);
  };
  const undo = async (): Promise<void> => {
    await invert(shell.actionSession, { direction: 'undo', id: repairs.at(-1) });
    setRepairs(repairs.slice(0, -1));
    show(await doctor(shell.actionSession, {}));
  };
  const bindings = bind('doctor', {
    fix: {
      run: () => fix(list.item?.id ?? ''),
      unless: !isRepairable(list.item) && 'there is nothing here that can be repaired for you',
    },
    'fix-all': { run: () => fix(true), unless: !list.items.some(isRepairable) && 'there is nothing to repair' },
    undo: { run: undo, unless: repairs.length === 0 && 'nothing has been repaired' },
  });
  return (
    <Screen
      paneTitle="Findings"
      title={[['Doctor', ['accent', 'strong']], `: ${report.summary}`]}
      bindings={bindings}
      list={list}
    >
      <Findings list={list} advice={report.next ?? []} />
    </Screen>
  );
}
