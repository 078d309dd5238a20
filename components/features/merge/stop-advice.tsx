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
  return <Rows lines={[...text, ...output.slice(text.length - height).map((line): Line => [[line, 'faint']])]} />;
}
