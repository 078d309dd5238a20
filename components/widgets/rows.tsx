import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import type { Symbols } from '../../src/text/symbols.ts';
import { fit } from '../layout/text.ts';
import type { Area } from '../screen.ts';
import { useUi } from './context.ts';

/** From this width on, a screen has a detail pane beside its list. */
const WIDE = 110;

export function Rows({ lines, width, height }: Area & { lines: readonly Line[] }): ReactNode {
  const { paint, symbols } = useUi().host;
  const rows = lines.slice(0, height).map((line) =>
    fit(line, width, symbols.more)
      .map(([text, style]) => paint(style, text))
      .join('')
      .trimEnd(),
  );
  return (
    <Box width={width} height={height} flexShrink={0}>
      <Text>{rows.join('\n')}</Text>
    </Box>
  );
}

export interface Panes {
  /** Each is asked only for as many rows as fit. */
  list: (area: Area) => Line[];
  detail: (area: Area) => Line[];
  /** On a narrow terminal, the rows that the detail gets beneath the list. */
  below?: number;
  /** The list's part of a wide terminal. */
  share?: number;
}

export function isWide({ width }: Area): boolean {
  return width >= WIDE;
}

export function Split({ list, detail, below = 0, share = 0.55, ...area }: Area & Panes): ReactNode {
  const { vertical, horizontal } = useUi().symbols;
  const { width, height } = area;
  if (!isWide(area)) {
    const upper = { width, height: below ? height - below - 1 : height };
    const lower: Line[] = below ? [[[horizontal.repeat(width), 'faint']], ...detail({ width, height: below })] : [];
    return (
      <Box flexDirection="column">
        <Rows lines={list(upper)} {...upper} />
        <Rows lines={lower} width={width} height={height - upper.height} />
      </Box>
    );
  }
  const left = { width: Math.floor(width * share), height };
  const right = { width: width - left.width - 3, height };
  return (
    <Box>
      <Rows lines={list(left)} {...left} />
      <Rows lines={Array<Line>(height).fill([[` ${vertical}`, 'faint']])} width={3} height={height} />
      <Rows lines={detail(right)} {...right} />
    </Box>
  );
}

/** The pointer shows the cursor's row without colour. */
export function pointed(line: Line, isCursor: boolean, { pointer }: Symbols): Line {
  if (!isCursor) return ['  ', ...line];
  return [
    [`${pointer} `, ['accent', 'strong']],
    ...line.map((span) =>
      typeof span === 'string'
        ? ([span, 'strong'] as const)
        : ([span[0], [span[1] ?? [], 'strong' as const].flat().filter((slot) => slot !== 'faint')] as const),
    ),
  ];
}
