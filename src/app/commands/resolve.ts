/** git replant resolve <path>… */
import { isAbsolute, relative, resolve as resolvePath, sep } from 'node:path';
import { hasHunks, type Conflict } from '../../model/conflict.ts';
import { ReplantError, throwIfInterrupted, usageError } from '../../model/errors.ts';
import { withWarnings, type StopReport } from '../../model/report.ts';
import { stopTrouble } from '../../stop/conclude.ts';
import { forgetRemembered, resolve, wholeFile, type Decision } from '../../resolve/apply-choices.ts';
import { requireStop } from '../../storage/stop-file.ts';
import { StopView } from '../../resolve/stop-view.ts';
import { listed } from '../../text/display.ts';
import { changedStopReport } from '../reports/replay-reports.ts';
import type { Session } from '../session.ts';

export interface ResolveRequest {
  paths: string[];
  /** Absent with `forget`. */
  take?: string;
  wholeFile?: boolean;
  forget?: boolean;
}

export async function openStop({ ws }: Session): Promise<StopView> {
  const stop = requireStop(ws.repo.here);
  const trouble = await stopTrouble(ws, stop);
  if (trouble) throw trouble;
  return StopView.open(ws, stop);
}

/** A path as typed, from the root of the stop's worktree or of the user's own. */
function fromRoot({ ws, typedIn }: Session, view: StopView, typed: string): string {
  if (typedIn === undefined && !isAbsolute(typed)) return typed.replace(/^\.(?:\/|$)|\/$/g, '');
  const full = resolvePath(ws.repo.startedIn, typed);
  const inside = [view.place.root, typedIn ?? ''].map((root) => relative(root, full).replaceAll(sep, '/'));
  return inside.find((path) => !/^\.\.(?:\/|$)/.test(path)) ?? typed;
}

/** A directory stands for the open conflicts in it. A file that is resolved already can be decided anew. */
function conflictsAt(conflicts: readonly Conflict[], path: string): Conflict[] {
  const exact = conflicts.filter(({ paths }) => paths.includes(path));
  const open = conflicts.filter(({ state }) => state !== 'resolved');
  const latest = exact.findLast((conflict) => open.includes(conflict)) ?? exact[0];
  const found = latest
    ? [latest]
    : open.filter(({ paths }) => path === '' || paths.some((each) => each.startsWith(`${path}/`)));
  if (found.length) return found;
  const hint = open.length
    ? `The conflicts are in ${listed(open.flatMap(({ paths }) => paths.slice(0, 1)))}.`
    : 'Go on with "git replant --continue".';
  throw new ReplantError(`there is no conflict at ${path || '.'}`, hint);
}

function decisionFor(conflict: Conflict, { take, wholeFile: whole }: ResolveRequest): Decision {
  const [path = ''] = conflict.paths;
  if (whole && hasHunks(conflict)) {
    if (take !== 'onto' && take !== 'commit')
      throw usageError(`--whole-file takes one side, not "${take}"`, 'Use --take onto or --take commit.');
    return { conflict, remedy: wholeFile(conflict, take) };
  }
  const choice = conflict.choices.find(({ id }) => id === take);
  if (choice) return { conflict, remedy: choice.remedy };
  if (take === 'suggested' && hasHunks(conflict)) return { conflict, remedy: { hunks: 'suggested' } };
  throw new ReplantError(
    `"${take}" is no choice for the ${conflict.kind} conflict in ${path}`,
    `Its choices are ${listed(conflict.choices.map(({ id }) => id))}.`,
  );
}

export function resolvePaths(session: Session, request: ResolveRequest): Promise<StopReport> {
  return session.locked(async () => {
    const view = await openStop(session);
    const all = await view.conflicts();
    const named = [...new Set(request.paths.flatMap((path) => conflictsAt(all, fromRoot(session, view, path))))];
    const chosen = request.take === 'mergiraf' ? await view.withHunks(named) : named;
    throwIfInterrupted(session.watch.signal);
    const paths = chosen.flatMap((conflict) => conflict.paths.slice(0, 1));
    const { warnings } = await (request.forget
      ? forgetRemembered(view, paths)
      : resolve(
          view,
          chosen.map((each) => decisionFor(each, request)),
        ));
    const report = await changedStopReport(session.ws, view.stop);
    const partly = request.forget
      ? []
      : (report.conflicts ?? []).flatMap((each) => each.paths.slice(0, 1)).filter((path) => paths.includes(path));
    const notes = partly.length ? [`${listed(partly)}: some hunks are left to decide`] : [];
    return { ...withWarnings(report, [...warnings, ...notes]), needsAttention: partly.length > 0 };
  });
}
