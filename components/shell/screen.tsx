import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { Pane } from '../widgets/pane.tsx';
import { Region } from '../widgets/region.tsx';
import { useLayer } from './context.ts';
import { Footer } from './footer.tsx';
import { Header, type HeaderProps } from './header.tsx';
import { useBodyArea } from './use-body-area.ts';
import { useKeys, type Keys } from './use-keys.ts';

interface ScreenProps extends HeaderProps, Keys {
  advice?: Line;
  /** Puts the whole body into one pane, whose inside `usePaneArea` measures. */
  paneTitle?: string;
  children: ReactNode;
}

/**
 * What every screen has around it: where you are, what was just said, and the keys that work now.
 * The children are unmounted while the screen is covered, so state belongs in the component that renders this one.
 */
export function Screen({ title, note, isCompact, advice, paneTitle, children, ...keys }: ScreenProps): ReactNode {
  const { isTop, isVisible } = useLayer();
  const bindings = useKeys(keys);
  const area = useBodyArea(isCompact);
  if (!isVisible) return null;
  return (
    <>
      <Header title={title} note={note} isCompact={isCompact} />
      <Region {...area}>
        {paneTitle === undefined ? (
          children
        ) : (
          <Pane title={[[paneTitle, 'strong']]} hasFocus {...area}>
            {children}
          </Pane>
        )}
      </Region>
      {isTop && <Footer bindings={bindings} search={keys.list?.search} isCompact={isCompact} advice={advice} />}
    </>
  );
}
