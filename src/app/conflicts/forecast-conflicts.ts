/** The way from a forecast into the merge editor, and back. */
import type { Outcome } from '../../model/outcome.ts';
import type { Plan, Step } from '../../model/plan.ts';
import { NO_RESOLUTIONS, withResolutions, type Resolutions } from '../../model/resolution.ts';
import { readSaved, savedKeys } from '../../storage/saved-resolutions.ts';
import type { Session } from '../session.ts';
import type { ConflictSession } from './conflict-session.ts';
import { ForecastSession } from './forecast-session.ts';

/** A commit that conflicts, or would if its conflicts had not been resolved. */
export interface ForecastConflict {
  step: Step;
  isResolved: boolean;
  open(session: Session): Promise<ConflictSession>;
}

export interface SavedResolutions {
  resolutions: Resolutions;
  /** About files that could not be read. */
  warnings: string[];
}

/** In the plan's order. */
export function forecastConflicts(plan: Plan, { halts, resolved }: Outcome): ForecastConflict[] {
  const open = new Map(halts.filter(({ reason }) => reason === 'conflict').map((halt) => [halt.step.id, halt]));
  const inMemory = new Map(resolved.map((each) => [each.halt.step.id, each]));
  return plan.steps.flatMap((step): ForecastConflict[] => {
    const { halt = open.get(step.id), taken } = inMemory.get(step.id) ?? {};
    if (!halt) return [];
    return [
      { step, isResolved: !open.has(step.id), open: (session) => ForecastSession.open(session, plan, halt, taken) },
    ];
  });
}

export function savedResolutions({ ws }: Session): SavedResolutions {
  const warnings: string[] = [];
  const found = savedKeys(ws.repo).flatMap((key) => readSaved(ws, key, warnings) ?? []);
  return { resolutions: withResolutions(NO_RESOLUTIONS, found), warnings };
}
