import { useMemo, type ReactNode } from 'react';
import type { Confirmation } from '../../../src/app/entry.ts';
import { bind } from '../../keymap.ts';
import { useScreenWidth } from '../../shell/use-body-area.ts';
import { useTheme } from '../../theme.ts';
import { lazy } from '../../widgets/text/lazy-lines.ts';
import { Viewer } from '../../widgets/viewer.tsx';
import { useNavigation } from '../navigation.ts';
import { outcomeLines } from './lines.ts';

export function ConfirmScreen({ title, preview, perform }: Confirmation): ReactNode {
  const go = useNavigation();
  const { symbols } = useTheme();
  const width = useScreenWidth();
  const lines = useMemo(() => lazy(outcomeLines(preview, width, symbols)), [preview, width, symbols]);
  return (
    <Viewer
      title={[[title, ['accent', 'strong']], ': nothing changes until you accept']}
      lines={lines}
      bindings={bind('dialog', { accept: { run: () => go.carryOut(perform), label: title.toLowerCase() } })}
    />
  );
}
