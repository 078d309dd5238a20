import type { ReactNode } from 'react';
import { resolvedMark, resultMark, type Line, type Span } from '../../../src/present/report-lines.ts';
import { count } from '../../../src/text/display.ts';
import { useTheme } from '../../theme.ts';
import { useArea } from '../../widgets/area.ts';
import { List } from '../../widgets/list.tsx';
import { Rows } from '../../widgets/rows.tsx';
import { pointed } from '../../widgets/text/pointed.ts';
import { fit, wrapAll } from '../../widgets/text/text.ts';
import type { ListModel } from '../../widgets/use-list.ts';
import { actionWord, shownSubject, type PlanRow } from './rows.ts';
import type { Forecast } from './use-forecast.ts';

const MARK_WIDTH = 13;
const MOST_WARNING_ROWS = 3;

interface PlanListProps {
  list: ListModel<PlanRow>;
  forecast: Forecast;
  target: string;
  atBase: readonly string[];
}

export function PlanList({ list, forecast, target, atBase }: PlanListProps): ReactNode {
  const { symbols } = useTheme();
  const { width, height } = useArea();
  const base: Line = [
    [`  ${symbols.base} ${target}`, 'strong'],
    [atBase.length ? ` (${atBase.join(', ')})` : '', 'accent'],
  ];

  function markOf({ node }: PlanRow): Span {
    const files = forecast.conflicts.get(node.id)?.length;
    if (files) return [`${symbols.no} ${count(files, 'file')}`, 'bad'];
    const { result, resolvedPaths } = forecast.results.get(node.id) ?? {};
    if (resolvedPaths && (result === 'picked' || result === 'squashed')) return resolvedMark(symbols);
    return result ? resultMark(result, symbols) : [symbols.more, 'faint'];
  }

  function linesOf(row: PlanRow, isCursor: boolean): Line[] {
    const { node, labels, lanes } = row;
    const word = actionWord(node);
    const left: Line = [
      lanes.before,
      [symbols.commit, 'accent'],
      lanes.after,
      [word.padEnd(7), word === 'pick' || word === 'merge' ? 'faint' : 'warn'],
      [labels.length ? `(${labels.join(', ')}) ` : '', 'accent'],
      [shownSubject(node), word === 'drop' ? 'faint' : undefined],
    ];
    return [
      pointed([...fit(left, width - MARK_WIDTH - 2, symbols.more), ' ', markOf(row)], isCursor, symbols),
      ...lanes.links.map((link) => [`  ${link}`]),
      ...(row === list.items.at(-1) ? [base] : []),
    ];
  }

  const warnings = forecast.warnings.map((warning): Line => [[`! ${warning}`, 'warn']]);
  const warningRows = wrapAll(warnings, width).slice(0, MOST_WARNING_ROWS);
  return (
    <>
      <List list={list} linesOf={linesOf} height={height - warningRows.length} />
      <Rows lines={warningRows} />
    </>
  );
}
