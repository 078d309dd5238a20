import { useCallback } from 'react';
import { forecastOf, obstacleTo, type Proposal } from '../../../src/app/commands/replay.ts';
import { forecastConflicts, type ForecastConflict } from '../../../src/app/conflicts/forecast-conflicts.ts';
import { conflictsOf, planWarnings } from '../../../src/app/reports/replay-reports.ts';
import type { Conflict } from '../../../src/model/conflict.ts';
import type { StepResults } from '../../../src/model/outcome.ts';
import type { StepId } from '../../../src/model/plan.ts';
import type { RunOptions } from '../../../src/model/request.ts';
import { useShell } from '../../shell/context.ts';
import { afterFrame, useBackground, type Task } from '../../shell/use-background.ts';

const PUBLISH_MILLISECONDS = 100;

export interface Forecast {
  results: StepResults;
  conflicts: ReadonlyMap<StepId, Conflict[]>;
  /** The commits that can be opened in the merge editor. Absent until every step has been forecast. */
  resolvable?: readonly ForecastConflict[];
  warnings: readonly string[];
  isRunning: boolean;
}

/** The forecast of a proposal. It fills in while keys go on working, and starts again for each new proposal. */
export function useForecast(proposal: Proposal, options: RunOptions): { forecast: Forecast; cancel: () => void } {
  const { session } = useShell();
  const task = useCallback<Task<Forecast>>(
    async (signal, publish) => {
      await afterFrame(signal);
      const { plan } = proposal;
      const results: StepResults = new Map();
      const conflicts = new Map<StepId, Conflict[]>();
      let { warnings } = plan;
      let resolvable: ForecastConflict[] | undefined;
      const report = (isRunning: boolean): void =>
        publish({ results: new Map(results), conflicts: new Map(conflicts), resolvable, warnings, isRunning });
      const timer = setInterval(report, PUBLISH_MILLISECONDS, true);
      try {
        const outcome = await forecastOf(session.watchedBy({ signal }), proposal, results);
        resolvable = forecastConflicts(plan, outcome);
        warnings = planWarnings(plan, results);
        for (const halt of outcome.halts) {
          signal.throwIfAborted();
          conflicts.set(halt.step.id, await conflictsOf(session.ws, plan, [halt]));
        }
        signal.throwIfAborted();
        warnings = [...(await obstacleTo(session, proposal, options, outcome)), ...warnings];
      } finally {
        clearInterval(timer);
        report(false);
      }
    },
    [session, proposal, options],
  );
  const { current, cancel } = useBackground(task);
  const { warnings } = proposal.plan;
  return { forecast: current ?? { results: new Map(), conflicts: new Map(), warnings, isRunning: true }, cancel };
}
