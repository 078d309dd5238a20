import type { Line } from '../../../src/present/report-lines.ts';

/** A line that is made only once it is in view, since highlighting is slow. */
export type LazyLine = () => Line;

export function lazy(lines: readonly Line[]): LazyLine[] {
  return lines.map((line) => () => line);
}
