import type { ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { count } from '../../src/text/display.ts';
import { usePaneArea } from '../shell/use-body-area.ts';
import { lazy } from './text/lazy-lines.ts';
import { spread, wrap } from './text/text.ts';
import { Viewer } from './viewer.tsx';

/** The first warning, and the key that opens them all. */
export function warningRow(warnings: readonly string[], key: string, width: number, more: string): Line | undefined {
  const [first] = warnings;
  if (first === undefined) return undefined;
  const label = warnings.length > 1 ? ` read all ${warnings.length}` : ' read';
  return spread([[`! ${first}`, 'warn']], [[key, 'accent'], label], width, more);
}

export function WarningsScreen({ warnings }: { warnings: readonly string[] }): ReactNode {
  const { width } = usePaneArea();
  const lines = warnings.flatMap((warning): Line[] => [...wrap([['! ', 'warn'], warning], width), []]);
  return <Viewer paneTitle="Warnings" title={[[count(warnings.length, 'warning'), 'strong']]} lines={lazy(lines)} />;
}
