/** A row of a push as the table's cells, and as its detail. */
import { sincePushFacts, sincePushTitle } from '../../../src/app/reports/since-push-wording.ts';
import type { PushRow } from '../../../src/app/tables/push-table.ts';
import { shortOid } from '../../../src/model/objects.ts';
import type { SincePush } from '../../../src/model/since-push.ts';
import type { Line, Span } from '../../../src/present/report-lines.ts';
import { count } from '../../../src/text/display.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import { branchCell, type BranchDetail } from '../../widgets/branch-table.tsx';

function actionCell({ action, update }: PushRow, { up, dot, arrow }: Symbols): Line {
  const marks: Record<PushRow['action'], Span> = {
    create: ['+ create', 'good'],
    'fast-forward': [`${up} fast-forward`, 'good'],
    force: ['! force', 'warn'],
    same: [`${dot} up to date`, 'faint'],
    merged: [`${dot} skip: merged`, 'faint'],
    absent: [`${dot} skip: never pushed`, 'faint'],
    gone: [`${dot} skip: deleted on the remote`, 'warn'],
    behind: [`${dot} skip: the remote is ahead`, 'warn'],
  };
  const ids: Line = update?.old ? [[` ${shortOid(update.old)} ${arrow} ${shortOid(update.new)}`, 'faint']] : [];
  return [marks[action], ...ids];
}

export function pushCells(row: PushRow, symbols: Symbols): Line[] {
  return [branchCell(row, symbols), [row.destination ?? ['no remote', 'faint']], actionCell(row, symbols)];
}

/** `changes` is undefined until it has loaded. */
export function pushDetail(row: PushRow | undefined, changes: SincePush | undefined): BranchDetail {
  if (!changes) return { title: row?.name ?? '', lines: [] };
  const facts = sincePushFacts(changes).map((fact): Line => [fact]);
  const nothing: Line[] = [[['Its own changes and messages are as they were pushed.', 'faint']]];
  const isSame = changes.state === 'unchanged' || changes.state === 'replayed';
  return { title: sincePushTitle(changes), lines: isSame ? [...facts, ...nothing] : facts, patch: changes.patch };
}

/** What accepting will do. */
export function pushSummary(rows: readonly PushRow[]): string {
  const pushed = rows.filter(({ update }) => update).length;
  const forced = rows.filter(({ action }) => action === 'force').length;
  if (pushed === 0) return 'Nothing to push.';
  return `Would push ${count(pushed, 'branch', 'branches')}${forced ? `, ${forced} by force, under a lease` : ''}.`;
}
