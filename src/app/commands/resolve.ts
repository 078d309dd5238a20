/** git replant resolve <path>… */
import { isAbsolute, relative, resolve as resolvePath, sep } from 'node:path';
import { hasHunks, pathOf, suggestionOf, type Conflict, type Remedy } from '../../model/conflict.ts';
import { ReplantError, throwIfInterrupted, usageError } from '../../model/errors.ts';
import type { Side } from '../../model/merge.ts';
import { withWarnings, type StopReport } from '../../model/report.ts';
import { requireAnyStop } from '../../stop/git-stop.ts';
import { forgetRemembered, resolve, type Resolved } from '../../resolve/apply-choices.ts';
import { wholeFile, type Decision } from '../../resolve/decisions.ts';
import { takeSideFromNowOn } from '../../resolve/standing-sides.ts';
import { StopView } from '../../resolve/stop-view.ts';
import { listed } from '../../text/display.ts';
import { changedStopReport, troubleOf } from '../reports/stop-reports.ts';
import type { Session } from '../session.ts';

export interface ResolveRequest {
  paths: string[];
  /** Absent with `forget`. */
  take?: string;
  /** The number of the one hunk to decide. */
  hunk?: number;
  wholeFile?: boolean;
  forget?: boolean;
  /** With --every-commit, in place of `take`. */
  fromNowOn?: Side;
}

export async function openStop({ ws }: Session): Promise<StopView> {
  const stop = await requireAnyStop(ws);
  const trouble = await troubleOf(ws, stop);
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

export async function namedConflicts(session: Session, view: StopView, typed: readonly string[]): Promise<Conflict[]> {
  const all = await view.conflicts();
  return [...new Set(typed.flatMap((path) => conflictsAt(all, fromRoot(session, view, path))))];
}

function remedyFor(conflict: Conflict, { take, wholeFile: whole }: ResolveRequest): Remedy {
  if (whole && hasHunks(conflict)) {
    if (take !== 'onto' && take !== 'commit')
      throw usageError(`--whole-file takes one side, not "${take}"`, 'Use --take onto or --take commit.');
    return wholeFile(conflict, take);
  }
  const choice = conflict.choices.find(({ id }) => id === take);
  if (choice) return choice.remedy;
  if (take === 'suggested' && hasHunks(conflict)) return { hunks: 'suggested' };
  throw new ReplantError(
    `"${take}" is no choice for the ${conflict.kind} conflict in ${pathOf(conflict)}`,
    `Its choices are ${listed(conflict.choices.map(({ id }) => id))}.`,
  );
}

function decisionFor(conflict: Conflict, request: ResolveRequest): Decision {
  const remedy = remedyFor(conflict, request);
  if (request.hunk === undefined) return { conflict, remedy };
  if ('hunks' in remedy) return { conflict, remedy: { ...remedy, only: request.hunk } };
  throw new ReplantError(`"${request.take}" decides all of ${pathOf(conflict)}, not one hunk`, 'Leave out --hunk.');
}

function hasSuggestion({ hunks = [], choices }: Conflict): boolean {
  return hunks.some(suggestionOf) || choices.some(({ id }) => id === 'suggested');
}

/** Of several conflicts, `--take suggested` decides those that have a suggestion. */
async function decidable(view: StopView, named: Conflict[], { take }: ResolveRequest): Promise<Conflict[]> {
  if (take === 'follow') return Promise.all(named.map((conflict) => view.files.withMoves(conflict)));
  if (take === 'mergiraf') return view.files.withHunks(named);
  if (take !== 'suggested' || named.length === 1) return named;
  const suggested = (await view.files.withHunks(named)).filter(hasSuggestion);
  if (suggested.length) return suggested;
  throw new ReplantError(`there is no suggestion for ${listed(named.map(pathOf))}`, 'Take a side, or edit the files.');
}

function carryOut(view: StopView, conflicts: readonly Conflict[], request: ResolveRequest): Promise<Resolved> {
  if (request.forget) return forgetRemembered(view, conflicts.map(pathOf));
  if (request.fromNowOn) return takeSideFromNowOn(view, conflicts, request.fromNowOn);
  return resolve(
    view,
    conflicts.map((each) => decisionFor(each, request)),
  );
}

export function resolvePaths(session: Session, request: ResolveRequest): Promise<StopReport> {
  return session.locked(async () => {
    const view = await openStop(session);
    const named = await namedConflicts(session, view, request.paths);
    if (request.hunk !== undefined && named.length > 1)
      throw new ReplantError(`--hunk is for one file, not for ${listed(named.map(pathOf))}`, 'Name one of them.');
    const chosen = await decidable(view, named, request);
    throwIfInterrupted(session.watch.signal);
    const decided = chosen.map(pathOf);
    const { warnings } = await carryOut(view, chosen, request);
    const report = await changedStopReport(session.ws, view.stop);
    const mayLeaveHunks = request.forget || request.hunk !== undefined;
    const partly = mayLeaveHunks ? [] : (report.conflicts ?? []).map(pathOf).filter((path) => decided.includes(path));
    const passedOver = named.map(pathOf).filter((path) => !decided.includes(path));
    const notes = [
      ...(partly.length ? [`${listed(partly)}: some hunks are left to decide`] : []),
      ...(passedOver.length ? [`there is no suggestion for ${listed(passedOver)}`] : []),
    ];
    return { ...withWarnings(report, [...warnings, ...notes]), needsAttention: notes.length > 0 };
  });
}
