/** What the forecast says of a row, in a word or two. */
import type { Step, StepId } from '../../../src/model/plan.ts';
import type { CommitNode } from '../../../src/plan/edit/draft.ts';
import { resolvedMark, resultMark, type Span } from '../../../src/present/report-lines.ts';
import { count } from '../../../src/text/display.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import type { Forecast } from './use-forecast.ts';

/** `folds` has, for each commit, the steps that are folded into it. */
export function commitMark(
  { id }: CommitNode,
  { results, conflicts }: Forecast,
  folds: ReadonlyMap<StepId, readonly Step[]>,
  symbols: Symbols,
): Span {
  const files = conflicts.get(id)?.length;
  if (files) return [`${symbols.no} ${count(files, 'file')}`, 'bad'];
  const { result, resolvedPaths } = results.get(id) ?? {};
  if (!result) return [symbols.more, 'faint'];
  if (resolvedPaths && (result === 'picked' || result === 'squashed')) return resolvedMark(symbols);
  const isAmended = folds.get(id)?.some((fold) => results.get(fold.id)?.result !== 'empty');
  if (isAmended && (result === 'picked' || result === 'unchanged')) return [`${symbols.yes} amended`, 'good'];
  return resultMark(result, symbols);
}

/** The replay tests each claim that a commit can go, and may keep some commits of a run after all. */
export function runMark(nodes: readonly CommitNode[], { results }: Forecast, symbols: Symbols): Span {
  const all = nodes.flatMap(({ id }) => results.get(id)?.result ?? []);
  const [first] = all;
  if (!first || all.length < nodes.length) return [symbols.more, 'faint'];
  if (all.includes('conflict')) return resultMark('conflict', symbols);
  if (all.includes('blocked')) return resultMark('blocked', symbols);
  const kept = all.filter((result) => result === 'picked' || result === 'unchanged').length;
  return kept ? [`! ${kept} kept`, 'warn'] : resultMark(first, symbols);
}
