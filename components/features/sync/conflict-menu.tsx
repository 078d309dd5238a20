import type { ReactNode } from 'react';
import type { ForecastConflict } from '../../../src/app/conflicts/forecast-conflicts.ts';
import { describeCommit } from '../../../src/model/objects.ts';
import { Menu, type MenuItem } from '../../widgets/menu.tsx';

interface ConflictMenuProps {
  conflicts: readonly ForecastConflict[];
  onAccept: (conflict: ForecastConflict) => Promise<void>;
}

function menuItem(conflict: ForecastConflict): MenuItem<ForecastConflict> {
  const { commit: oid, subject, branch } = conflict.step;
  const state = conflict.isResolved ? 'resolved' : 'conflict';
  return { label: `${state}  ${describeCommit({ oid, subject })} on ${branch}`, value: conflict };
}

export function ConflictMenu({ conflicts, onAccept }: ConflictMenuProps): ReactNode {
  return <Menu question="Open the conflicts of which commit?" items={conflicts.map(menuItem)} onAccept={onAccept} />;
}
