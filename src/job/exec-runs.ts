/** The runs of --exec: the line above each one's output, and how they went. */
import { describeCommit } from '../model/objects.ts';
import type { Halt } from '../model/outcome.ts';
import type { Step } from '../model/plan.ts';
import type { ExecSummary } from '../model/report.ts';
import type { Job } from '../storage/job.ts';
import { printable } from '../text/display.ts';

/** The reason in the result of an exec step that the user went on from. It is stored with a stop. */
export const NOT_PASSED = 'did not pass';

/** Names the commit that is checked out, which is the new one. */
export function execHeading({ step, parents }: Halt, command: string): string {
  const commit = describeCommit({ oid: parents[0] ?? step.commit, subject: step.subject });
  return `${printable(`--exec on ${commit} (${step.branch}): ${command}`)}\n`;
}

/** `failing` is the step that a stop waits at, once its command has failed. Undefined where nothing has run. */
export function execSummary({ plan, results }: Pick<Job, 'plan' | 'results'>, failing?: Step): ExecSummary | undefined {
  const summary: ExecSummary = { passed: 0, failed: [] };
  for (const step of plan.steps) {
    if (step.kind !== 'exec') continue;
    const result = results.get(step.id);
    const { commit, subject, command } = step;
    if (step.id === failing?.id || result?.reason === NOT_PASSED) summary.failed.push({ commit, subject, command });
    else if (result && result.result !== 'dropped') summary.passed++;
  }
  return summary.passed + summary.failed.length ? summary : undefined;
}
