import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { Region } from '../widgets/region.tsx';
import { useLayer } from './context.ts';
import { Footer } from './footer.tsx';
import { Header, type HeaderProps } from './header.tsx';
import { useBodyArea } from './use-body-area.ts';
import { useKeys, type Keys } from './use-keys.ts';

/**
 * What every screen has around it: where you are, what was just said, and the keys that work now.
 * The children are unmounted while the screen is covered, so state belongs in the component that renders this one.
 */
export function Screen({
  title,
  note,
  isCompact,
  advice,
  children,
  ...keys
}: HeaderProps & Keys & { advice?: Line; children: ReactNode }): ReactNode {
  const { isTop, isVisible } = useLayer();
  const bindings = useKeys(keys);
  const area = useBodyArea(isCompact);
  if (!isVisible) return null;
  return (
    <>
      <Header title={title} note={note} isCompact={isCompact} />
      <Region {...area}>{children}</Region>
      {isTop && <Footer bindings={bindings} search={keys.list?.search} isCompact={isCompact} advice={advice} />}
    </>
  );
}
