import { useMemo, type ReactNode } from 'react';
import type { Prepared } from '../../../src/app/prepared.ts';
import type { Report } from '../../../src/model/report.ts';
import { bind } from '../../keymap.ts';
import { useScreenWidth } from '../../shell/use-body-area.ts';
import { useTheme } from '../../theme.ts';
import { lazy } from '../../widgets/text/lazy-lines.ts';
import { Viewer } from '../../widgets/viewer.tsx';
import { useNavigation } from '../navigation.ts';
import { outcomeLines } from './lines.ts';

export function ConfirmScreen({ prepared, preview }: { prepared: Prepared; preview: Report }): ReactNode {
  const { title } = prepared;
  const go = useNavigation();
  const { symbols } = useTheme();
  const width = useScreenWidth();
  const lines = useMemo(() => lazy(outcomeLines(preview, width, symbols)), [preview, width, symbols]);
  return (
    <Viewer
      title={[[title, ['accent', 'strong']], ': nothing changes until you accept']}
      lines={lines}
      bindings={bind('dialog', {
        accept: { run: () => go.carryOut((session) => prepared.apply(session)), label: title.toLowerCase() },
      })}
    />
  );
}
