import { Box } from 'ink';
import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { Backdrop } from '../widgets/backdrop.tsx';
import { Pane } from '../widgets/pane.tsx';
import { useLayer, useShellState } from './context.ts';
import { Footer } from './footer.tsx';
import { HEADER_ROWS, useBodyArea } from './use-body-area.ts';
import { useKeys, type Keys } from './use-keys.ts';
import { BORDER } from '../widgets/area.ts';

interface OverlayProps extends Keys {
  title: Line;
  /** The rows that its children would like. They get fewer in a low window. */
  rows: number;
  children: ReactNode;
}

/** A pane in front of the screen that opened it, with the keys and the footer. It is opened with `openOverlay`. */
export function Overlay({ title, rows, children, ...keys }: OverlayProps): ReactNode {
  const { isTop, isVisible } = useLayer();
  const bindings = useKeys(keys);
  const body = useBodyArea();
  const { size } = useShellState();
  if (!isVisible) return null;
  const area = { width: body.width, height: Math.min(rows + 2 * BORDER, body.height) };
  return (
    <>
      <Box position="absolute" marginTop={HEADER_ROWS + Math.floor((body.height - area.height) / 2)}>
        <Backdrop {...area} />
        <Pane title={title} hasFocus={isTop} {...area}>
          {children}
        </Pane>
      </Box>
      {isTop && (
        <Box position="absolute" flexDirection="column" marginTop={HEADER_ROWS + body.height}>
          <Backdrop width={body.width} height={size.rows - HEADER_ROWS - body.height} />
          <Footer bindings={bindings} search={keys.list?.search} />
        </Box>
      )}
    </>
  );
}
