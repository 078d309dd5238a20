import type { ReactNode } from 'react';
import { describeCause } from '../../../src/model/conflict.ts';
import type { CommitNode } from '../../../src/plan/edit/draft.ts';
import { shortOid } from '../../../src/model/objects.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { listed } from '../../../src/text/display.ts';
import { useArea } from '../../widgets/area.ts';
import { Rows } from '../../widgets/rows.tsx';
import type { LazyLine } from '../../widgets/text/lazy-lines.ts';
import { wrapAll } from '../../widgets/text/text.ts';
import { shownSubject } from './rows.ts';
import type { Forecast } from './use-forecast.ts';

function explanation({ id }: CommitNode, { results }: Forecast): string | undefined {
  const { result, reason } = results.get(id) ?? {};
  if (result === 'blocked') return 'It depends on how an earlier conflict is resolved.';
  if (result === 'empty') return 'It no longer changes anything.';
  return reason ? `It goes: ${reason}.` : undefined;
}

interface PlanDetailProps {
  node: CommitNode;
  forecast: Forecast;
  patch: readonly LazyLine[];
}

export function PlanDetail({ node, forecast, patch }: PlanDetailProps): ReactNode {
  const { width, height } = useArea();
  const { step } = node;
  const said = explanation(node, forecast);
  const resolved = forecast.results.get(node.id)?.resolvedPaths;
  const conflicts = forecast.conflicts.get(node.id) ?? [];
  const facts: Line[] = [
    [
      [shortOid(step.commit), 'faint'],
      [` ${shownSubject(node)}`, 'strong'],
    ],
    ...(said ? [[said]] : []),
    ...(resolved ? [[`Resolved: ${listed(resolved)}.`]] : []),
    ...(node.partPaths ? [[`Only ${listed(node.partPaths)}.`]] : []),
    ...conflicts
      .slice(0, height)
      .map(({ paths, kind, cause }): Line => [
        [`${paths[0] ?? ''} (${kind})`, 'bad'],
        cause ? ` collides with ${describeCause(cause)}` : '',
      ]),
  ];
  return <Rows lines={[...wrapAll(facts, width), [], ...patch.slice(0, height).map((line) => line())]} />;
}
