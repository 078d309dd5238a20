import type { ReactNode } from 'react';
import type { ResetEffect } from '../../../src/model/report.ts';
import { RESET_MODES, type ResetMode } from '../../../src/model/request.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { count, listed } from '../../../src/text/display.ts';
import { useShell } from '../../shell/context.ts';
import { useArea } from '../../widgets/area.ts';
import { Rows } from '../../widgets/rows.tsx';
import { wrapAll } from '../../widgets/text/text.ts';
import type { ResetEffects } from './use-reset-effects.ts';

const DOES: Record<ResetMode, string> = {
  soft: 'the changes stay staged',
  mixed: 'the changes stay in the files',
  keep: 'the files go back; your edits stay',
  hard: 'the files go back; your edits go',
};

function countsOf(effect: ResetEffect | string | undefined, isSparse: boolean): string {
  if (typeof effect !== 'object') return effect ? 'refused' : '';
  const { mode, inside, outside, staged } = effect;
  if (mode === 'soft')
    return staged.length ? `${count(staged.length, 'file')} will be staged` : 'nothing will be staged';
  return isSparse ? `${inside.length} in the cone, ${outside.length} outside` : count(inside.length, 'file');
}

function effectLines({ discarded, inside, outside, staged, visible }: ResetEffect, isSparse: boolean): Line[] {
  const part = (title: string, paths: readonly string[], tone: 'warn' | 'accent' = 'accent'): Line[] =>
    paths.length ? [[[`${title}: `, tone], listed(paths, 6)]] : [];
  const shown = new Set(visible);
  return [
    ...part('Discarded, until you undo', discarded, 'warn'),
    ...part('Staged afterwards', staged),
    ...part(isSparse ? 'In the cone' : 'Changed', inside),
    ...part('Outside it, shown by git status afterwards', visible),
    ...part('Outside it, and not written to disk', outside.filter((path) => !shown.has(path)).slice(0, 1000)),
  ];
}

export function ResetDetail({ chosen, effects }: { chosen: ResetMode; effects: ResetEffects }): ReactNode {
  const isSparse = useShell().session.flag('core.sparseCheckout') ?? false;
  const { width } = useArea();
  const modes = RESET_MODES.map((mode): Line => {
    const text = `--${mode.padEnd(7)}${DOES[mode].padEnd(36)}${countsOf(effects[mode], isSparse)}`;
    return mode === chosen ? [[`(x) ${text}`, 'strong']] : [[`( ) ${text}`, 'faint']];
  });
  const effect = effects[chosen];
  const said: Line[] = typeof effect === 'object' ? effectLines(effect, isSparse) : [[[effect ?? '', 'bad']]];
  return <Rows lines={[...modes, [], ...wrapAll(said, width)]} />;
}
