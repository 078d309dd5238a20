import type { Halt, StepResults } from '../../model/outcome.ts';
import { standsForCommit, type Plan } from '../../model/plan.ts';
import type { CommitReport } from '../../model/report.ts';
import { finalCommits } from '../../storage/job.ts';

export function commitReports(
  plan: Plan,
  results: StepResults,
  { real, halt }: { real: boolean; halt?: Halt },
): CommitReport[] {
  const finals = finalCommits(plan, results);
  return plan.steps.filter(standsForCommit).map((step) => {
    const stopped = step.id === halt?.step.id ? (halt.reason === 'empty' ? 'empty' : 'conflict') : 'blocked';
    const { result = stopped, reason, resolvedPaths } = results.get(step.id) ?? {};
    const final = finals.get(step.id);
    return {
      old: step.commit,
      new: final && (real || final === step.commit) ? final : null,
      subject: step.subject,
      result,
      branch: step.branch,
      ...(reason ? { reason } : {}),
      ...(resolvedPaths ? { resolved: resolvedPaths } : {}),
      ...(step.kind === 'upstream' && result === 'upstream' ? { upstream: step.match.oid } : {}),
    };
  });
}
