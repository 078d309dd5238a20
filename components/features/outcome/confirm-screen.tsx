import { useMemo, useState, type ReactNode } from 'react';
import type { ForecastConflict } from '../../../src/app/conflicts/forecast-conflicts.ts';
import { offered, type Prepared } from '../../../src/app/prepared.ts';
import { describeCommit } from '../../../src/model/objects.ts';
import type { Report } from '../../../src/model/report.ts';
import { bind } from '../../keymap.ts';
import { useShell } from '../../shell/context.ts';
import { usePaneArea } from '../../shell/use-body-area.ts';
import { useTheme } from '../../theme.ts';
import { Menu, type MenuItem } from '../../widgets/menu.tsx';
import { lazy } from '../../widgets/text/lazy-lines.ts';
import { Viewer } from '../../widgets/viewer.tsx';
import { useNavigation } from '../navigation.ts';
import { outcomeLines } from './lines.ts';

interface Offer {
  prepared: Prepared;
  preview: Report;
}

function menuItem(conflict: ForecastConflict): MenuItem<ForecastConflict> {
  const { commit: oid, subject, branch } = conflict.step;
  const state = conflict.isResolved ? 'resolved' : 'conflict';
  return { label: `${state}  ${describeCommit({ oid, subject })} on ${branch}`, value: conflict };
}

export function ConfirmScreen(first: Offer): ReactNode {
  const shell = useShell();
  const go = useNavigation();
  const { symbols } = useTheme();
  const { width } = usePaneArea();
  const [{ prepared, preview }, setOffer] = useState(first);
  const { title, conflicts = [] } = prepared;
  const lines = useMemo(() => lazy(outcomeLines(preview, width, symbols)), [preview, width, symbols]);

  async function open(conflict: ForecastConflict): Promise<void> {
    const conflictSession = await conflict.open(shell.actionSession);
    // Keys wait for the new preview, so Enter never accepts one that is out of date.
    await go.resolveAhead(conflictSession, async () => setOffer(await offered(shell.actionSession, prepared)));
  }

  function choose(): void {
    shell.openOverlay(
      <Menu question="Open the conflicts of which commit?" items={conflicts.map(menuItem)} onAccept={open} />,
    );
  }

  const firstOpen = conflicts.find(({ isResolved }) => !isResolved);
  const resolving = bind('preview', {
    resolve: { run: () => firstOpen && open(firstOpen), unless: !firstOpen && 'every conflict is resolved' },
    choose,
  });
  const accepting = bind('dialog', {
    accept: { run: () => go.carryOut((session) => prepared.apply(session)), label: title.toLowerCase() },
  });
  return (
    <Viewer
      paneTitle="Preview"
      title={[[title, ['accent', 'strong']], ': nothing changes until you accept']}
      lines={lines}
      bindings={[...accepting, ...(conflicts.length ? resolving : [])]}
    />
  );
}
