import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import type { Symbols } from '../../src/text/symbols.ts';
import { useTheme } from '../theme.ts';
import { useArea } from '../widgets/area.ts';
import { Rows } from '../widgets/rows.tsx';
import { spread, widthOf } from '../widgets/text/text.ts';
import { useShellState } from './context.ts';
import { HEADER_ROWS } from './use-body-area.ts';

const STEPS = ['Branches', 'Onto', 'Range', 'Plan', 'Replay'] as const;
type Step = (typeof STEPS)[number];

export interface HeaderProps {
  /** A step of the wizard, or a title of its own. */
  title: Step | Line;
  /** Stands at the right. */
  note?: Line;
  /** For a screen that needs every row. */
  isCompact?: boolean;
}

function stepsLine(current: Step, isWizard: boolean, { yes }: Symbols): Line {
  const steps = isWizard ? STEPS : STEPS.slice(STEPS.indexOf('Plan'));
  return steps.flatMap((step, n): Line => {
    if (step === current) return [[`[${step}]`, ['accent', 'strong']], '  '];
    return n < steps.indexOf(current) ? [step, [` ${yes}  `, 'good']] : [[`${step}  `, 'faint']];
  });
}

export function Header({ title, note = [], isCompact }: HeaderProps): ReactNode {
  const { symbols } = useTheme();
  const { isWizard } = useShellState();
  const { width } = useArea();
  const left = typeof title === 'string' ? stepsLine(title, isWizard, symbols) : title;
  const noteShare = Math.max(0.5, 1 - (widthOf(left) + 1) / width);
  return <Rows lines={[spread(left, note, width, symbols.more, noteShare)]} height={isCompact ? 1 : HEADER_ROWS} />;
}
