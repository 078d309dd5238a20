/** The runs of --exec, and how they went. */
import { runShell, wasInterrupted, withoutRepositoryVariables } from '../git/programs.ts';
import { readRef } from '../git/refs.ts';
import type { Worktree } from '../git/repository.ts';
import { interrupted, required } from '../model/errors.ts';
import { describeCommit, type CommitSummary } from '../model/objects.ts';
import type { Halt } from '../model/outcome.ts';
import type { Step } from '../model/plan.ts';
import { withTerminal, type Watch } from '../model/progress.ts';
import type { ExecSummary } from '../model/report.ts';
import type { Job } from '../storage/job.ts';
import { printable } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** The reason in the result of an exec step that the user went on from. It is stored with a stop. */
export const NOT_PASSED = 'did not pass';

/** Names the commit that is checked out, which the user may have amended or added since the stop began. */
function execHeading({ step }: Halt, head: CommitSummary, command: string): string {
  const commit = describeCommit(head);
  return `${printable(`--exec on ${commit} (${step.branch}): ${command}`)}\n`;
}

/**
 * Gives the command's exit code, or null if it was killed. Its output stands under a heading. Where that passes through
 * here, its last line is ended, so that the next can start one.
 */
export async function runExec(
  ws: Workspace,
  place: Worktree,
  halt: Halt,
  command: string,
  watch: Watch,
): Promise<number | null> {
  const head = await ws.store.summary(required(await readRef(place.git, 'HEAD'), 'HEAD of the stop'));
  const { signal, sharedStreams } = watch;
  const streams = { sharesInput: sharedStreams !== undefined, sharesErrorStream: sharedStreams === 'input and output' };
  let lineEnd = '';
  const onOutput = (output: Buffer): void => {
    lineEnd = output.toString('latin1').endsWith('\n') ? '' : '\n';
    watch.onOutput?.(output);
  };
  const run = async (): Promise<number | null> => {
    onOutput(Buffer.from(execHeading(halt, head, command)));
    const result = await runShell(withoutRepositoryVariables(place.git), command, [], { ...streams, onOutput, signal });
    if (lineEnd) onOutput(Buffer.from(lineEnd));
    if (wasInterrupted(result, watch)) throw interrupted();
    return result.code;
  };
  return withTerminal(watch, run, (code) => code !== 0);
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
