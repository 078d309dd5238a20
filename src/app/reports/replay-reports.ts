/** Reports on a plan: forecast, finished or stopped. */
import type { LeavingCommit } from '../../check/leaving-commits.ts';
import { describeConflicts } from '../../conflict/explain/describe.ts';
import { conflictsOfHalt } from '../../conflict/sources/from-halt.ts';
import type { Conflict } from '../../model/conflict.ts';
import { asReplantError, required } from '../../model/errors.ts';
import { describeCommit, type Oid } from '../../model/objects.ts';
import type { Halt, Outcome, StepResults } from '../../model/outcome.ts';
import { standsForCommit, type Plan, type Step } from '../../model/plan.ts';
import { shortRefName, type RefUpdate } from '../../model/refs.ts';
import {
  refReport,
  withWarnings,
  type CommitReport,
  type ChangeReport,
  type ReplayReport,
  type StopReport,
  type StopSummary,
} from '../../model/report.ts';
import { sideNames } from '../../model/sides.ts';
import { accountOf } from '../../transaction/accounting.ts';
import type { Ending } from '../../job/run-job.ts';
import { stopTrouble } from '../../stop/conclude.ts';
import type { Finished } from '../../job/finish.ts';
import { deletionsOf, finalCommits, updatesOf } from '../../storage/job.ts';
import { worktreeOfStop, type Stop } from '../../storage/stop-file.ts';
import { StopView } from '../../resolve/stop-view.ts';
import { isSettled, withReplayedId } from '../../plan/parent-doubts.ts';
import { count, listed } from '../../text/display.ts';
import type { Workspace } from '../../workspace/workspace.ts';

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

/** One report for each commit, under the first branch that it leaves. */
export function leavingReports(
  ws: Workspace,
  leaving: readonly LeavingCommit[],
  reason: string,
): Promise<CommitReport[]> {
  const refs = new Map<Oid, string>();
  for (const { commit, ref } of leaving) if (!refs.has(commit)) refs.set(commit, ref);
  return Promise.all(
    [...refs].map(async ([old, ref]): Promise<CommitReport> => {
      const { subject } = await ws.store.summary(old);
      return { old, new: null, subject, result: 'dropped', branch: shortRefName(ref), reason };
    }),
  );
}

export function leftOutReports(ws: Workspace, leftOut: readonly LeavingCommit[]): Promise<CommitReport[]> {
  return leavingReports(ws, leftOut, 'outside the range');
}

export function planWarnings(plan: Plan, results: StepResults): string[] {
  const standing = plan.warnings.filter((warning) => !isSettled(warning, plan, results));
  return [...new Set([...standing, ...plan.steps.flatMap(({ id }) => results.get(id)?.warning ?? [])])];
}

export function branchNames(refs: readonly Pick<RefUpdate, 'ref'>[]): string {
  return listed(refs.map(({ ref }) => shortRefName(ref)));
}

export async function conflictsOf(ws: Workspace, plan: Plan, halts: readonly Halt[]): Promise<Conflict[]> {
  const conflicts: Conflict[] = [];
  for (const halt of halts.filter(({ reason }) => reason === 'conflict')) {
    conflicts.push(...(await describeConflicts(await conflictsOfHalt(ws, plan, halt))).conflicts);
  }
  return conflicts;
}

/** `isPartial` where other commits, which are not in the plan, do conflict. */
export async function forecastReport(
  ws: Workspace,
  plan: Plan,
  { results, halts, resolved }: Outcome,
  { isPartial = false } = {},
): Promise<ChangeReport> {
  const updates = updatesOf({ plan, results });
  const isKnown = (ref: string): boolean => plan.moves.some((move) => move.ref === ref && 'commit' in move.to);
  const deletions = deletionsOf(plan);
  const moving =
    (updates.length ? `${branchNames(updates)} would move` : 'no branch would move') +
    (deletions.length ? `, and ${branchNames(deletions)} would be deleted` : '') +
    (plan.renames ?? []).map(({ from, to }) => `, and ${shortRefName(from)} would become ${shortRefName(to)}`).join('');
  const whenClean = isPartial ? '' : `, with no conflict${resolved.length ? ' left' : ''}`;
  const stops = halts.length ? `, after ${count(halts.length, 'stop')}` : whenClean;
  const leftOut = await leftOutReports(ws, (await accountOf(ws, plan)).leftOut);
  return {
    kind: 'change',
    outcome: 'forecast',
    summary: `Forecast: ${moving}${stops}. Nothing was changed.`,
    needsAttention: halts.length > 0,
    refs: [
      ...updates.map((update) => ({ ...refReport(update), new: isKnown(update.ref) ? update.new : null })),
      ...deletions.map(refReport),
    ],
    commits: [...commitReports(plan, results, { real: false }), ...leftOut],
    conflicts: await conflictsOf(ws, plan, halts),
    warnings: planWarnings(plan, results),
  };
}

export async function finishedReport(
  ws: Workspace,
  { job, refs, leftOut, operation, warnings }: Finished,
): Promise<ChangeReport> {
  const { plan, results, title } = job;
  const commits = [...commitReports(plan, results, { real: true }), ...(await leftOutReports(ws, leftOut))];
  const made = new Set(commits.flatMap((commit) => (commit.new && commit.new !== commit.old ? commit.new : []))).size;
  const changed = new Set([...refs.map(({ ref }) => ref), ...(plan.renames ?? []).map(({ to }) => to)]).size;
  return {
    kind: 'change',
    outcome: 'done',
    summary: operation
      ? `Done (${title}): ${count(made, 'new commit')}, ${count(changed, 'branch', 'branches')} changed.`
      : 'Everything is in place already; no branch moved.',
    refs: refs.map(refReport),
    commits,
    operation,
    warnings: [
      ...new Set([...planWarnings(plan, results).map((each) => withReplayedId(each, plan, results)), ...warnings]),
    ],
    next: operation ? [{ text: 'To take it back: git replant undo', action: 'undo' }] : [],
  };
}

export function describeStop({ plan, halt, scratch }: Pick<Stop, 'plan' | 'halt' | 'scratch'>): StopSummary {
  const { step, reason, parents } = halt;
  const isCounted = (each: Step): boolean => standsForCommit(each) && (each.kind !== 'replaced' || each.id === step.id);
  const upTo = plan.steps.slice(0, plan.steps.findIndex(({ id }) => id === step.id) + 1);
  return {
    reason,
    commit: step.commit,
    subject: step.subject,
    branch: step.branch,
    position: upTo.filter(isCounted).length,
    total: plan.steps.filter(isCounted).length,
    onto: required(parents[0], 'first parent'),
    sides: sideNames(plan, step),
    scratch: scratch !== undefined,
  };
}

/** Why it stopped, and what to do before going on. */
export function stopAdvice({ halt: { step, reason }, failure }: Stop, open: number): { why: string; todo: string } {
  if (step.kind === 'exec') {
    return {
      why: `the command "${step.command}" ${failure ?? 'did not finish'}`,
      todo: 'Fix the commit and stage your changes',
    };
  }
  if (reason === 'pause')
    return { why: 'it is checked out for you to edit', todo: 'Stage your changes to amend it, or commit them' };
  if (reason === 'empty') {
    return {
      why: 'it no longer changes anything',
      todo: 'To keep it, run "git commit --allow-empty"; otherwise it is dropped',
    };
  }
  return open
    ? {
        why: count(open, 'conflict'),
        todo: 'Take a choice, or edit the files and stage them ("git replant resolve" guides you)',
      }
    : { why: 'every conflict is resolved', todo: 'Check the result' };
}

function bareStopReport(ws: Workspace, stop: Stop, why?: string): StopReport {
  const at = describeStop(stop);
  const commit = describeCommit({ oid: at.commit, subject: at.subject });
  return {
    kind: 'stop',
    outcome: 'stopped',
    summary: `Stopped at ${at.position}/${at.total} on ${at.branch}, at ${commit}${why ? `: ${why}` : ''}.`,
    needsAttention: true,
    commits: commitReports(stop.plan, stop.results, { real: true, halt: stop.halt }),
    stop: at,
    worktree: worktreeOfStop(ws.repo, stop)?.root,
    warnings: [],
  };
}

export async function stopReport(ws: Workspace, stop: Stop): Promise<StopReport> {
  const trouble = await stopTrouble(ws, stop);
  const view = trouble ? undefined : await StopView.open(ws, stop);
  const conflicts =
    (await view?.files.withHunks((await view.conflicts()).filter(({ state }) => state !== 'resolved'))) ?? [];
  const { why, todo } = stopAdvice(stop, conflicts.length);
  const skip = stop.halt.reason === 'conflict' ? 'drop this commit with --skip, or ' : '';
  return {
    ...bareStopReport(ws, stop, trouble?.message ?? why),
    conflicts,
    next: trouble
      ? [trouble.hint]
      : [
          `${todo}, then run: git replant --continue`,
          `No branch has moved yet. You can also ${skip}go back with --abort.`,
        ],
  };
}

/** The stop has just changed, so a failure to describe it must not pass for one that changed nothing. */
export function changedStopReport(ws: Workspace, stop: Stop): Promise<StopReport> {
  return stopReport(ws, stop).catch((error: unknown) => ({
    ...bareStopReport(ws, stop),
    warnings: [`the conflicts could not be listed: ${asReplantError(error).message}`],
    next: ['To see them: git replant status'],
  }));
}

export async function endingReport(ws: Workspace, ending: Ending): Promise<ReplayReport> {
  return 'stop' in ending
    ? withWarnings(await changedStopReport(ws, ending.stop), ending.warnings)
    : finishedReport(ws, ending);
}
