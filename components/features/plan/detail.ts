/** What the detail pane says of the row under the cursor. */
import type { FileStat } from '../../../src/app/queries/inspect.ts';
import { describeCause } from '../../../src/model/conflict.ts';
import { shortOid } from '../../../src/model/objects.ts';
import { shortRefName } from '../../../src/model/refs.ts';
import { commitsOfBranch } from '../../../src/plan/edit/branch-edits.ts';
import type { CommitNode, Draft } from '../../../src/plan/edit/draft.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { count, listed } from '../../../src/text/display.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import { lazy, type LazyLine } from '../../widgets/text/lazy-lines.ts';
import { shortPath, wrapAll } from '../../widgets/text/text.ts';
import { branchFate } from './branch-fate.ts';
import { actionWord, runTitle, shownSubject, type PlanRow } from './rows.ts';
import type { EarlierCommits } from './use-earlier-commits.ts';
import type { Forecast } from './use-forecast.ts';

const MOST_CONFLICTS = 20;

export interface Detail {
  title: Line;
  note: Line;
  lines: LazyLine[];
}

export interface DetailSource {
  draft: Draft;
  earlier: EarlierCommits | undefined;
  forecast: Forecast;
  /** Undefined until they have loaded. */
  files: readonly FileStat[] | undefined;
  width: number;
  symbols: Symbols;
}

function explanation({ id }: CommitNode, { results }: Forecast): string | undefined {
  const { result, reason } = results.get(id) ?? {};
  if (result === 'blocked') return 'It depends on how an earlier conflict is resolved.';
  if (result === 'empty') return 'It no longer changes anything.';
  return reason ? `It goes: ${reason}.` : undefined;
}

function facts(node: CommitNode, forecast: Forecast, { no }: Symbols): Line[] {
  const said = explanation(node, forecast);
  const resolved = forecast.results.get(node.id)?.resolvedPaths;
  const conflicts = forecast.conflicts.get(node.id) ?? [];
  const unlisted = conflicts.length - MOST_CONFLICTS;
  return [
    ...(said ? [[said]] : []),
    ...(resolved ? [[`Resolved: ${listed(resolved)}.`]] : []),
    ...conflicts
      .slice(0, MOST_CONFLICTS)
      .map(({ paths, kind, cause }): Line => [
        [`${no} ${paths[0] ?? ''} (${kind})`, 'bad'],
        cause ? ` collides with ${describeCause(cause)}` : '',
      ]),
    ...(unlisted > 0 ? [[`and ${count(unlisted, 'more conflict')}`]] : []),
  ];
}

function commitDetail(node: CommitNode, { forecast, files, width, symbols }: DetailSource): Detail {
  const total = (side: 'added' | 'removed'): number => (files ?? []).reduce((sum, file) => sum + (file[side] ?? 0), 0);
  const [added, removed] = [`+${total('added')}`, `-${total('removed')}`];
  // No file has more lines than all of them together, so the totals give the columns their width.
  const countsWidth = Math.max(added.length + 1 + removed.length, 'binary'.length);
  const fileLine = (file: FileStat): Line => {
    const counts: Line =
      file.added === undefined
        ? [['binary'.padEnd(countsWidth), 'faint']]
        : [
            [`+${file.added}`.padStart(added.length), 'good'],
            [` -${file.removed}`.padEnd(countsWidth - added.length), 'bad'],
          ];
    return [...counts, `  ${shortPath(file.path, width - countsWidth - 2, symbols.more)}`];
  };
  return {
    title: [
      [node.step.isUncommitted ? '' : `${shortOid(node.step.commit)} `, 'faint'],
      [shownSubject(node), 'strong'],
    ],
    note: files ? [[`${count(files.length, 'file')} `, 'faint'], [added, 'good'], ' ', [removed, 'bad']] : [],
    lines: [
      ...lazy(wrapAll(facts(node, forecast, symbols), width)),
      ...(files ?? []).map((file) => () => fileLine(file)),
    ],
  };
}

function commitLine(node: CommitNode): LazyLine {
  return () => [[`${actionWord(node).padEnd(7)}${shortOid(node.step.commit)} `, 'faint'], shownSubject(node)];
}

export function detailOf(row: PlanRow | undefined, source: DetailSource): Detail {
  if (!row) return { title: [['Nothing to replay', 'strong']], note: [], lines: [] };
  if (row.kind === 'commit') return commitDetail(row.node, source);
  if (row.kind === 'run')
    return { title: [[runTitle(row.nodes), 'strong']], note: [], lines: row.nodes.map(commitLine) };
  const { draft, earlier, width } = source;
  return {
    title: [[shortRefName(row.node.ref), ['accent', 'strong']]],
    note: [],
    lines: [
      ...lazy(wrapAll([[branchFate(draft, row.node, earlier)]], width)),
      ...commitsOfBranch(draft, row.node).map(commitLine),
    ],
  };
}
