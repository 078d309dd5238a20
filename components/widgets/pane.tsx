import { Box } from 'ink';
import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { useMouse } from '../shell/use-mouse.ts';
import { useTheme } from '../theme.ts';
import type { Area } from './area.ts';
import { Region } from './region.tsx';
import { Rows } from './rows.tsx';
import { Rule } from './rule.tsx';
import { fit, widthOf } from './text/text.ts';

export const BORDER = 1;

interface PaneProps extends Area {
  title: Line;
  hasFocus: boolean;
  /** Called for a click anywhere in the pane. */
  onFocus?: () => void;
  children: ReactNode;
}

/** A border with a title. The pane that has the focus has its title in brackets, which shows without colour. */
export function Pane({ title, hasFocus, onFocus, width, height, children }: PaneProps): ReactNode {
  const { symbols } = useTheme();
  const box = useMouse(({ kind }) => {
    if (kind === 'click') onFocus?.();
    return false;
  });
  const tone = hasFocus ? 'accent' : 'faint';
  const inner = { width: width - 2 * BORDER, height: Math.max(height - 2 * BORDER, 0) };
  const label: Line = [
    [hasFocus ? '[' : ' ', tone],
    ...fit(title, Math.min(widthOf(title), inner.width - 2), symbols.more),
    [hasFocus ? ']' : ' ', tone],
  ];
  const edge = (columns: number): string => symbols.horizontal.repeat(Math.max(columns, 0));
  const top: Line = [
    [symbols.downRight, tone],
    ...label,
    [edge(inner.width - widthOf(label)) + symbols.downLeft, tone],
  ];
  const bottom: Line = [[symbols.upRight + edge(inner.width) + symbols.upLeft, tone]];
  return (
    <Box ref={box} flexShrink={0}>
      <Region width={width} height={height}>
        <Rows lines={[top]} />
        <Box flexShrink={0}>
          <Rule height={inner.height} tone={tone} />
          <Region {...inner}>{children}</Region>
          <Rule height={inner.height} tone={tone} />
        </Box>
        <Rows lines={[bottom]} />
      </Region>
    </Box>
  );
}
