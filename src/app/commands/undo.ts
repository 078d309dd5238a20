/** undo, redo and history. */
import {
  refReport,
  type CommitReport,
  type HistoryItem,
  type HistoryReport,
  type ChangeReport,
} from '../../model/report.ts';
import { commitsLeaving } from '../../transaction/accounting.ts';
import { restoreCommand } from '../../transaction/discards.ts';
import { refuseUnfinished } from '../../transaction/guards.ts';
import { OperationLog, type NewOperation } from '../../storage/operation-log.ts';
import { publish } from '../../oplog/publish.ts';
import {
  inversionOf,
  nextToInvert,
  operationNamed,
  titleToInvert,
  type Direction,
  type InvertRequest,
} from '../../oplog/undo.ts';
import { count } from '../../text/display.ts';
import { isoTime } from '../../text/time.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { leavingReports } from '../reports/replay-reports.ts';
import type { Session } from '../session.ts';
import type { Prepared } from '../prepared.ts';

export type UndoRequest = InvertRequest & { id?: string };

/** A commit that gives way to its earlier or later version is not gone, and names that version. */
async function commitsTakenBack(
  ws: Workspace,
  { refs = [], rewrites = [] }: NewOperation,
  direction: Direction,
): Promise<CommitReport[]> {
  const versions = new Map(rewrites);
  const commits = await leavingReports(ws, await commitsLeaving(ws, refs), `taken back by the ${direction}`);
  return commits.map((commit) => {
    const version = versions.get(commit.old);
    return version ? { ...commit, new: version, result: 'picked', reason: undefined } : commit;
  });
}

export function invert(session: Session, request: UndoRequest): Promise<ChangeReport> {
  const { ws, watch } = session;
  const { direction, dryRun, id } = request;
  return session.lockedUnless(dryRun, async () => {
    await refuseUnfinished(ws.repo);
    await ws.refresh();
    const log = new OperationLog(ws.repo);
    const operation = id === undefined ? nextToInvert(log, direction) : await operationNamed(ws, log, id);
    if (!operation)
      return { kind: 'change', outcome: 'idle', summary: `There is nothing to ${direction}.`, refs: [], warnings: [] };
    const autostash = request.autostash ?? ws.repo.config.flag('rebase.autoStash');
    const inversion = await inversionOf(ws, operation, { ...request, autostash });
    const commits = await commitsTakenBack(ws, inversion.entry, direction);
    const published = await publish(ws, { ...inversion, log }, watch);
    const what = `"${titleToInvert(log, operation, direction)}"`;
    return {
      kind: 'change',
      outcome: dryRun ? 'forecast' : 'done',
      summary: dryRun ? `Would ${direction} ${what}.` : `${direction === 'undo' ? 'Undid' : 'Redid'} ${what}.`,
      refs: published.operation.refs.map(refReport),
      commits,
      operation: dryRun ? undefined : published.operation.id,
      warnings: [...inversion.warnings, ...published.warnings],
      next: dryRun
        ? []
        : [{ text: `To take that back: git replant ${direction === 'undo' ? 'redo' : 'undo'}`, action: 'undo' }],
    };
  });
}

export function prepareInversion(request: Omit<UndoRequest, 'dryRun'>): Prepared<ChangeReport> {
  return {
    title: request.direction === 'undo' ? 'Undo' : 'Redo',
    preview: (session) => invert(session, { ...request, dryRun: true }),
    apply: (session) => invert(session, request),
    // The undo of a reset or a repair may change only files.
    changesAnything: ({ outcome }) => outcome === 'forecast',
  };
}

export async function history({ ws }: Session): Promise<HistoryReport> {
  const warnings: string[] = [];
  const entries = [...new OperationLog(ws.repo).standing((error) => warnings.push(error.message))];
  const gone = new Set(await ws.store.missing(entries.flatMap(({ operation }) => operation.saved ?? [])));
  const operations = entries.map(({ operation: { id, time, title, kind, refs, saved }, undone }): HistoryItem => ({
    id,
    time: isoTime(time),
    title,
    kind,
    undone,
    refs,
    ...(saved ? (gone.has(saved) ? { gone: true } : { restore: restoreCommand(saved) }) : {}),
  }));
  return {
    kind: 'history',
    outcome: 'idle',
    summary: operations.length ? `${count(operations.length, 'operation')}, newest first.` : 'The log is empty.',
    operations,
    warnings,
  };
}
