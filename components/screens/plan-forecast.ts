import { forecastOf, obstacleTo, type Proposal } from '../../src/app/commands/replay.ts';
import { conflictsOf, planWarnings } from '../../src/app/reports/replay-reports.ts';
import type { Conflict } from '../../src/model/conflict.ts';
import type { CommitResult, StepResults } from '../../src/model/outcome.ts';
import { standsForCommit, type StepId } from '../../src/model/plan.ts';
import type { Line } from '../../src/present/report-lines.ts';
import type { RunOptions } from '../../src/model/request.ts';
import type { Ui } from '../ui.ts';

const REDRAW_MILLISECONDS = 100;

/** The forecast of one version of the plan. It fills in while keys go on working. */
export class PlanForecast {
  readonly results: StepResults = new Map();
  readonly conflicts = new Map<StepId, Conflict[]>();
  warnings: string[];
  isRunning = true;
  readonly cancel: () => void;

  constructor(
    private readonly ui: Ui,
    readonly proposal: Proposal,
    options: RunOptions,
  ) {
    const { session } = ui;
    const { plan } = proposal;
    this.warnings = plan.warnings;
    this.cancel = ui.background(async (signal) => {
      const timer = setInterval(ui.changed, REDRAW_MILLISECONDS);
      try {
        await ui.nextFrame();
        const outcome = await forecastOf(session, plan, { signal }, this.results);
        this.warnings = planWarnings(plan, this.results);
        for (const halt of outcome.halts)
          if (!signal.aborted) this.conflicts.set(halt.step.id, await conflictsOf(session.ws, plan, [halt]));
        if (!signal.aborted)
          this.warnings = [...(await obstacleTo(session, proposal, options, outcome)), ...this.warnings];
      } finally {
        clearInterval(timer);
        this.isRunning = false;
      }
    });
  }

  summary(): Line {
    const steps = this.proposal.plan.steps.filter(standsForCommit);
    if (this.isRunning) return [[`forecasting ${Math.min(this.results.size, steps.length)}/${steps.length}`, 'faint']];
    const amount = (...results: CommitResult[]): number =>
      steps.filter(({ id }) => results.some((each) => each === this.results.get(id)?.result)).length;
    const parts = [
      [amount('picked', 'unchanged', 'squashed'), 'clean', 'good'],
      [amount('conflict'), 'conflict', 'bad'],
      [amount('blocked'), 'unknown', 'faint'],
      [amount('upstream', 'empty', 'dropped'), 'gone', 'warn'],
    ] as const;
    return parts
      .filter(([number]) => number)
      .flatMap(([number, word, slot], n): Line => [n ? ` ${this.ui.symbols.dot} ` : '', [`${number} ${word}`, slot]]);
  }
}
