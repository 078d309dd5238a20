import { Box } from 'ink';
import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { useMouse } from '../shell/use-mouse.ts';
import { useTheme } from '../theme.ts';
import { BORDER, type Area } from './area.ts';
import { Region } from './region.tsx';
import { Rows } from './rows.tsx';
import { Rule } from './rule.tsx';
import { fit, widthOf } from './text/text.ts';

export interface PaneProps extends Area {
  title: Line;
  /** Stands at the right of the top border. */
  note?: Line;
  hasFocus: boolean;
  /** Its top border is the line between it and the pane above, which `joinsBelow`. */
  joinsAbove?: boolean;
  joinsBelow?: boolean;
  /** Called for a click anywhere in the pane. */
  onFocus?: () => void;
  children: ReactNode;
}

/** A border with a title. The pane that has the focus has its title in brackets, which shows without colour. */
export function Pane(props: PaneProps): ReactNode {
  const { title, note = [], hasFocus, joinsAbove, joinsBelow, onFocus, width, height, children } = props;
  const { symbols } = useTheme();
  const box = useMouse(({ kind }) => {
    if (kind === 'click') onFocus?.();
    return false;
  });
  const tone = hasFocus ? 'accent' : 'faint';
  const inner = { width: width - 2 * BORDER, height: Math.max(height - BORDER - (joinsBelow ? 0 : BORDER), 0) };
  const ending: Line = note.length ? [' ', ...note, ' '] : [];
  const label: Line = [
    [hasFocus ? '[' : ' ', tone],
    ...fit(title, Math.min(widthOf(title), inner.width - 2 - widthOf(ending)), symbols.more),
    [hasFocus ? ']' : ' ', tone],
  ];
  const edge = (columns: number): string => symbols.horizontal.repeat(Math.max(columns, 0));
  const top: Line = [
    [joinsAbove ? symbols.teeRight : symbols.downRight, tone],
    ...label,
    [edge(inner.width - widthOf(label) - widthOf(ending)), tone],
    ...ending,
    [joinsAbove ? symbols.teeLeft : symbols.downLeft, tone],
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
        {!joinsBelow && <Rows lines={[bottom]} />}
      </Region>
    </Box>
  );
}
