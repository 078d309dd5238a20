import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { Area } from './area.ts';

/** Blanks out what was drawn before it, and takes no room. */
export function Backdrop({ width, height }: Area): ReactNode {
  return (
    <Box position="absolute" width={width} height={height}>
      <Text>{Array<string>(height).fill(' '.repeat(width)).join('\n')}</Text>
    </Box>
  );
}
