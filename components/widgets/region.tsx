import { Box } from 'ink';
import { useMemo, type ReactNode } from 'react';
import { AreaContext, type Area } from './area.ts';

/** A column of a fixed size, which its children learn from `useArea`. */
export function Region({ width, height, children }: Area & { children: ReactNode }): ReactNode {
  const area = useMemo(() => ({ width, height }), [width, height]);
  return (
    <Box flexDirection="column" flexShrink={0} width={width} height={height}>
      <AreaContext value={area}>{children}</AreaContext>
    </Box>
  );
}
