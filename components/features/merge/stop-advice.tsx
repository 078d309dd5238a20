import type { ReactNode } from 'react';
import type { ConflictSession } from '../../../src/app/conflicts/conflict-session.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { useArea } from '../../widgets/area.ts';
import { Rows } from '../../widgets/rows.tsx';
import { wrapAll } from '../../widgets/text/text.ts';

function sentencesOf(conflictSession: ConflictSession): Line[] {
  const { trouble, at, checkout } = conflictSession;
  if (trouble) return [[`${trouble.message}.`]];
  const { why, todo } = conflictSession.advice(0);
  return [
    [`${why.charAt(0).toUpperCase()}${why.slice(1)}.`],
    [`${todo}, then continue. Press q to leave the stop waiting meanwhile.`],
    ...(at.scratch && checkout ? [[[`Staged in a scratch worktree: ${checkout.root}`, 'warn'] as const]] : []),
  ];
}

/** An --exec command writes to the terminal itself, so the screens get only the headings of its runs. */
function outputLines(output: readonly string[]): Line[] {
  const shown = output.filter((line) => !line.startsWith('--exec on '));
  const pointer =
    shown.length < output.length ? ['Its output is behind this screen: ctrl-z shows it, and fg comes back.'] : [];
  return [...shown, ...pointer].map((line): Line => [[line, 'faint']]);
}

/** A stop with no conflict: why it stopped, and the end of what its command printed. */
export function StopAdvice({
  conflictSession,
  output,
}: {
  conflictSession: ConflictSession;
  output: readonly string[];
}): ReactNode {
  const { width, height } = useArea();
  const text = [[], ...wrapAll(sentencesOf(conflictSession), width), []];
  return <Rows lines={[...text, ...outputLines(output).slice(text.length - height)]} />;
}
