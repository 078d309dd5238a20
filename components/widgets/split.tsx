import { Box } from 'ink';
import type { ReactNode } from 'react';
import { useTheme } from '../theme.ts';
import { useArea } from './area.ts';
import { Region } from './region.tsx';
import { Rows } from './rows.tsx';
import { Rule } from './rule.tsx';

/** From this width on, a screen has its detail beside its list. */
const WIDE = 110;
const DIVIDER_COLUMNS = 3;

export function isWide(width: number): boolean {
  return width >= WIDE;
}

interface SplitProps {
  list: ReactNode;
  detail: ReactNode;
  /** On a narrow terminal, the rows that the detail gets beneath the list. */
  below: number;
  /** The list's part of a wide terminal. */
  share?: number;
}

export function Split({ list, detail, below, share = 0.55 }: SplitProps): ReactNode {
  const { symbols } = useTheme();
  const { width, height } = useArea();
  if (!isWide(width)) {
    return (
      <>
        <Region width={width} height={height - below - 1}>
          {list}
        </Region>
        <Rows lines={[[[symbols.horizontal.repeat(width), 'faint']]]} />
        <Region width={width} height={below}>
          {detail}
        </Region>
      </>
    );
  }
  const listWidth = Math.floor(width * share);
  return (
    <Box>
      <Region width={listWidth} height={height}>
        {list}
      </Region>
      <Rule height={height} tone="faint" margin={1} />
      <Region width={width - listWidth - DIVIDER_COLUMNS} height={height}>
        {detail}
      </Region>
    </Box>
  );
}
