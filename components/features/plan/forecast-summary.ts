import type { CommitResult } from '../../../src/model/outcome.ts';
import { standsForCommit, type Step } from '../../../src/model/plan.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import type { Forecast } from './use-forecast.ts';

export function forecastSummary({ plan, results, isRunning }: Forecast, { dot }: Symbols): Line {
  if (!plan) return [['forecasting', 'faint']];
  const steps = plan.steps.filter(standsForCommit);
  if (isRunning) return [[`forecasting ${Math.min(results.size, steps.length)}/${steps.length}`, 'faint']];
  // Uncommitted changes are no commit, and count only where they need the user.
  const needsUser = ({ id }: Step): boolean => {
    const { result, resolvedPaths } = results.get(id) ?? {};
    return result === 'conflict' || result === 'blocked' || resolvedPaths !== undefined;
  };
  const uncommitted = plan.steps.filter((step) => step.isUncommitted && needsUser(step));
  const outcomes = [...steps, ...uncommitted].map(({ id }) => {
    const { result, resolvedPaths } = results.get(id) ?? {};
    return resolvedPaths && result !== 'empty' && result !== 'dropped' ? 'resolved' : result;
  });
  const amountOf = (...wanted: (CommitResult | 'resolved')[]): number =>
    outcomes.filter((each) => each !== undefined && wanted.includes(each)).length;
  const parts = [
    { amount: amountOf('picked', 'unchanged', 'squashed'), word: 'clean', tone: 'good' },
    { amount: amountOf('resolved'), word: 'resolved', tone: 'good' },
    { amount: amountOf('conflict'), word: 'conflict', tone: 'bad' },
    { amount: amountOf('blocked'), word: 'unknown', tone: 'faint' },
    { amount: amountOf('upstream'), word: 'upstream', tone: 'warn' },
    { amount: amountOf('empty'), word: 'empty', tone: 'warn' },
    { amount: amountOf('dropped'), word: 'dropped', tone: 'warn' },
  ] as const;
  return parts
    .filter(({ amount }) => amount > 0)
    .flatMap(({ amount, word, tone }, n): Line => [n ? ` ${dot} ` : '', [`${amount} ${word}`, tone]]);
}
