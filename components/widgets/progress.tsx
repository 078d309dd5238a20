import type { ReactNode } from 'react';
import { shortOid } from '../../src/model/objects.ts';
import { meterTitle, pace, type Meter } from '../../src/present/progress-meter.ts';
import type { Line } from '../../src/present/report-lines.ts';
import type { Symbols } from '../../src/text/symbols.ts';
import type { Activity } from '../activity.ts';
import { fit } from '../layout/text.ts';
import type { Area } from '../screen.ts';
import { useUi } from './context.ts';
import { Rows } from './rows.tsx';
import { useSpinner } from './use-spinner.ts';

const BAR = 20;
const OUTPUT_ROWS = 8;

export function meterLine(meter: Meter, mark: string, now: number, { full, empty }: Symbols): Line {
  const { tally } = meter.event;
  const filled = tally ? Math.round((BAR * tally.done) / (tally.total || 1)) : 0;
  const counted: Line = tally
    ? ['  ', [full.repeat(filled), 'accent'], [empty.repeat(BAR - filled), 'faint'], `  ${tally.done}/${tally.total}`]
    : [];
  return [[`${mark} `, 'accent'], meterTitle(meter), ...counted, [`   ${pace(meter, now) ?? ''}`, 'faint']];
}

/** As many branches as fit, around the one that is being replayed. */
function branchLines(
  { event: { branches = [], current } }: Meter,
  mark: string,
  most: number,
  symbols: Symbols,
): Line[] {
  const first = Math.max(
    0,
    Math.min(branches.findIndex(({ name }) => name === current?.branch) - Math.floor(most / 2), branches.length - most),
  );
  const shown = branches.slice(first, first + most);
  const width = Math.min(Math.max(0, ...shown.map(({ name }) => name.length)), 30);
  return shown.map(({ name, done, total }) => {
    const isActive = done < total && name === current?.branch;
    return [
      done === total
        ? [`  ${symbols.yes} `, 'good']
        : [`  ${isActive ? mark : symbols.dot} `, isActive ? 'accent' : 'faint'],
      ...fit([name], width, symbols.more),
      `${`${done}/${total}`.padStart(11)}   `,
      ...(isActive ? ([[shortOid(current.oid), 'faint'], ` ${current.subject}`] as const) : []),
    ];
  });
}

export function Progress({ activity, ...area }: Area & { activity: Activity }): ReactNode {
  const { symbols } = useUi();
  const { frame, now } = useSpinner(true);
  const { meters } = activity;
  const output = activity.output.slice(-OUTPUT_ROWS).map((line): Line => [[`  ${line}`, 'faint']]);
  const room = area.height - meters.length - output.length - 1;
  const lines = meters.flatMap((meter) => [
    meterLine(meter, meter === meters.at(-1) ? frame : symbols.yes, now, symbols),
    ...branchLines(meter, frame, room, symbols),
  ]);
  return (
    <Rows
      lines={[...(lines.length ? lines : [[[`${frame} `, 'accent'], 'Working'] as Line]), [], ...output]}
      {...area}
    />
  );
}
