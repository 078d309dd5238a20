/** --continue, --skip, --restage, --abort and --quit. */
import { ReplantError, required } from '../model/errors.ts';
import type { StepResult } from '../model/outcome.ts';
import { withWarnings, type Report } from '../model/report.ts';
import type { RunOptions } from '../model/request.ts';
import { abort, quit } from '../operation/abort.ts';
import { Run } from '../operation/carry-out.ts';
import { headAtStop, Unresolved } from '../operation/conclude.ts';
import { leaveDiscarding, type Departure } from '../operation/departure.ts';
import { accountForMovedBranches, type MovedBranchPolicy } from '../operation/moved-branches.ts';
import { placeOf, requireStop, type Stop } from '../operation/stop-file.ts';
import { localChanges } from '../git/status.ts';
import { pathsOf } from '../model/objects.ts';
import { uncommittedInTheWay } from '../worktree/obstacles.ts';
import { endingReport, stopReport } from './reports.ts';
import type { Session } from './session.ts';

export type GoingOn = MovedBranchPolicy & RunOptions;

/** Options given now win over those that the replay began with. */
async function waitingStop({ ws }: Session, { includeNew, except, ...given }: GoingOn): Promise<Stop> {
  await ws.refresh();
  const stop = requireStop(ws.repo.here);
  const { autostash = stop.options.autostash, sign = stop.options.sign } = given;
  const plan = await accountForMovedBranches(ws, stop.plan, { includeNew, except });
  return { ...stop, plan, options: { ...stop.options, autostash, sign } };
}

/** Changes made somewhere else than at the stop are not the stop's to discard. */
async function discarding({ ws }: Session, stop: Stop, by: string): Promise<Departure> {
  const place = placeOf(ws.repo, stop);
  const isElsewhere = place && (await headAtStop(ws, stop, place)) instanceof ReplantError;
  const local = isElsewhere ? await localChanges(place.git) : [];
  if (place && local.length)
    throw uncommittedInTheWay(ws.repo, place, pathsOf(local), 'Commit or stash them, then try again.');
  return leaveDiscarding(ws, stop, place, { by, pristine: stop.halt.merge.tree });
}

export function continueReplay(session: Session, how: GoingOn = {}): Promise<Report> {
  const { ws, watch } = session;
  return session.locked(async () => {
    const stop = await waitingStop(session, how);
    try {
      return await endingReport(ws, await (await Run.of(ws, stop, watch)).resume(stop));
    } catch (error) {
      if (!(error instanceof Unresolved)) throw error;
      return withWarnings(await stopReport(ws, stop), [`cannot continue yet, ${error.message}. ${error.hint}`]);
    }
  });
}

export function skipCommit(session: Session, how: GoingOn = {}): Promise<Report> {
  const { ws, watch } = session;
  return session.locked(async () => {
    const stop = await waitingStop(session, how);
    const { step, parents, reason } = stop.halt;
    const at = required(parents[0], 'first parent');
    const result: StepResult =
      reason === 'pause' || reason === 'exec'
        ? { result: 'unchanged', at }
        : { result: 'dropped', at, reason: 'skipped' };
    const job = { ...stop, results: new Map(stop.results).set(step.id, result) };
    return endingReport(ws, await (await Run.of(ws, stop, watch)).goOn(job, await discarding(session, stop, '--skip')));
  });
}

/** Stages the stop afresh, whatever has become of it. */
export function restage(session: Session, how: GoingOn = {}): Promise<Report> {
  const { ws, watch } = session;
  return session.locked(async () => {
    const stop = await waitingStop(session, how);
    return endingReport(
      ws,
      await (await Run.of(ws, stop, watch)).goOn(stop, await discarding(session, stop, '--restage')),
    );
  });
}

function ended(session: Session, end: typeof abort, summary: string): Promise<Report> {
  return session.locked(async () => {
    await session.ws.refresh();
    return { outcome: 'done', summary, refs: [], warnings: await end(session.ws, session.watch) };
  });
}

export function abortReplay(session: Session): Promise<Report> {
  return ended(session, abort, 'The replay was given up, and you are back where you started. No branch has moved.');
}

export function quitReplay(session: Session): Promise<Report> {
  return ended(
    session,
    quit,
    'The replay is forgotten. HEAD, the index and the files are as they were, and no branch has moved.',
  );
}
