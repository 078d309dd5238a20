import { forecastOf, type Proposal } from '../../../src/app/commands/replay.ts';
import {
  forecastConflicts,
  savedResolutions,
  type ForecastConflict,
  type SavedResolutions,
} from '../../../src/app/conflicts/forecast-conflicts.ts';
import type { Session } from '../../../src/app/session.ts';
import type { StepId } from '../../../src/model/plan.ts';
import type { Action } from '../../keymap.ts';
import { useShell } from '../../shell/context.ts';
import type { ListModel } from '../../widgets/use-list.ts';
import { useNavigation } from '../navigation.ts';
import type { EditedPlan } from './edited-plan.ts';
import { commitsIn, type PlanRow } from './rows.ts';
import type { Forecast } from './use-forecast.ts';

const NO_CONFLICT = 'no commit conflicts';

/** The first open conflict from that step on, or else the first open one of all. */
function nextOpen(conflicts: readonly ForecastConflict[], from: StepId): ForecastConflict | undefined {
  const start = Math.max(
    0,
    conflicts.findIndex(({ step }) => step.id === from),
  );
  return [...conflicts.slice(start), ...conflicts].find(({ isResolved }) => !isResolved);
}

async function conflictsIn(session: Session, proposal: Proposal): Promise<ForecastConflict[]> {
  return forecastConflicts(proposal.plan, await forecastOf(session, proposal));
}

/** Opens a conflict of the forecast. On the way back, `onSaved` gets the resolutions, and the cursor goes to the next one. */
export function useResolveAhead(
  edited: EditedPlan,
  { resolvable }: Forecast,
  list: ListModel<PlanRow>,
  onSaved: (saved: SavedResolutions) => void,
): Action {
  const shell = useShell();
  const go = useNavigation();
  const moveTo = ({ step }: ForecastConflict): void =>
    list.moveTo(list.items.findIndex((row) => commitsIn(row).some(({ id }) => id === step.id)));

  async function comeBackFrom({ step }: ForecastConflict): Promise<void> {
    const saved = savedResolutions(shell.session);
    onSaved(saved);
    const next = nextOpen(
      await conflictsIn(shell.actionSession, { ...edited.prepared.proposal, resolutions: saved.resolutions }),
      step.id,
    );
    if (next) moveTo(next);
  }

  async function run(): Promise<void> {
    // The key does the same whether or not the forecast on the screen has come to its end.
    const conflicts = resolvable ?? (await conflictsIn(shell.actionSession, edited.prepared.proposal));
    const atCursor = conflicts.find(({ step }) => step.id === list.item?.id);
    const chosen = atCursor ?? conflicts.find(({ isResolved }) => !isResolved) ?? conflicts[0];
    if (!chosen) return shell.say(`There is nothing to resolve: ${NO_CONFLICT}.`);
    moveTo(chosen);
    await go.resolveAhead(await chosen.open(shell.actionSession), () => comeBackFrom(chosen));
  }

  return { run, unless: resolvable?.length === 0 && NO_CONFLICT, label: resolvable ? undefined : false };
}
