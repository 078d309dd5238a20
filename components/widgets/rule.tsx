import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { Slot } from '../../src/text/colors.ts';
import { useTheme } from '../theme.ts';

/** A vertical line, one column wide. */
export function Rule({ height, tone }: { height: number; tone: Slot }): ReactNode {
  const { paint, symbols } = useTheme();
  return (
    <Box width={1} flexShrink={0}>
      <Text>{Array<string>(height).fill(paint(tone, symbols.vertical)).join('\n')}</Text>
    </Box>
  );
}
