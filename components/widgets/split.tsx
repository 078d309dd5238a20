import { Box } from 'ink';
import type { ReactNode } from 'react';
import { useArea } from './area.ts';
import { Pane } from './pane.tsx';

/** From this width on, a screen has its detail beside its list. */
const WIDE = 110;

export function isWide(width: number): boolean {
  return width >= WIDE;
}

interface SplitProps {
  listTitle: string;
  list: ReactNode;
  detailTitle: string;
  detail: ReactNode;
  /** On a narrow terminal, the rows that the detail gets beneath the list, with its border. */
  below: number;
  /** The list's part of a wide terminal. */
  share?: number;
}

/** A list that has the focus, and the detail of its row. */
export function Split({ listTitle, list, detailTitle, detail, below, share = 0.55 }: SplitProps): ReactNode {
  const { width, height } = useArea();
  const isStacked = !isWide(width);
  const listArea = isStacked ? { width, height: height - below } : { width: Math.floor(width * share), height };
  const detailArea = isStacked ? { width, height: below } : { width: width - listArea.width, height };
  return (
    <Box flexDirection={isStacked ? 'column' : 'row'}>
      <Pane title={[[listTitle, 'strong']]} hasFocus joinsBelow={isStacked} {...listArea}>
        {list}
      </Pane>
      <Pane title={[detailTitle]} hasFocus={false} joinsAbove={isStacked} {...detailArea}>
        {detail}
      </Pane>
    </Box>
  );
}
