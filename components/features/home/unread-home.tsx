import { useState, type ReactNode } from 'react';
import { branchesAtAGlance } from '../../../src/app/queries/home.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { count } from '../../../src/text/display.ts';
import { useShell, useShellState } from '../../shell/context.ts';
import { footerLines } from '../../shell/footer-lines.ts';
import { Header } from '../../shell/header.tsx';
import { busyLine, spinnerAt } from '../../shell/progress-lines.ts';
import { useBodyArea } from '../../shell/use-body-area.ts';
import { useTheme } from '../../theme.ts';
import { Rows } from '../../widgets/rows.tsx';
import { homeTitle } from './title.ts';

/** Home's first frame, while the stacks are being read. It has no cursor, since no row is known yet. */
export function UnreadHome(): ReactNode {
  const { session } = useShell();
  const { progress } = useShellState();
  const { symbols } = useTheme();
  const { width, height } = useBodyArea();
  const [{ amount, current }] = useState(() => branchesAtAGlance(session));
  const lines: Line[] = [
    [[`${symbols.decided} `, 'good'], current ? `On ${current}` : 'HEAD is detached'],
    [
      [`${spinnerAt(progress?.now ?? 0, symbols)} `, 'accent'],
      `Reading ${count(amount, 'local branch', 'local branches')}`,
    ],
  ];
  // A partial clone may have to fetch.
  const phase = progress?.meters.length ? busyLine(progress, symbols) : [];
  return (
    <>
      <Header title={homeTitle(session)} />
      <Rows lines={lines} height={height} />
      <Rows lines={[phase, ...footerLines([{ key: 'ctrl-c', label: 'stop' }], [], width)]} />
    </>
  );
}
