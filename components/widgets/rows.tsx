import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import type { MouseHandler } from '../shell/mouse.ts';
import { useMouse } from '../shell/use-mouse.ts';
import { useTheme } from '../theme.ts';
import { useArea } from './area.ts';
import { isPointed } from './text/pointed.ts';
import { fit } from './text/text.ts';

interface RowsProps {
  lines: readonly Line[];
  /** By default, one row for each line. */
  height?: number;
  onMouse?: MouseHandler;
}

/** Styled lines, cut to the room that there is. They share one `Text`, since each node slows ink's layout. */
export function Rows({ lines, height = lines.length, onMouse }: RowsProps): ReactNode {
  const { paint, symbols } = useTheme();
  const area = useArea();
  const box = useMouse(onMouse);
  const rows = Math.max(0, Math.min(height, area.height));
  if (rows === 0) return null;
  const painted = (line: Line): string =>
    fit(line, area.width, symbols.more)
      .map(([text, style]) => paint(isPointed(line) ? ['cursor' as const, style ?? []].flat() : style, text))
      .join('')
      .trimEnd();
  return (
    <Box ref={box} flexDirection="column" flexShrink={0} width={area.width} height={rows}>
      <Text>{lines.slice(0, rows).map(painted).join('\n')}</Text>
    </Box>
  );
}
