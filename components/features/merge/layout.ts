/** How the rows of the merge editor are shared between the two sides and the result. */
import type { Zoom } from './state.ts';

/** The rows that the result keeps, as a share of all rows. */
const RESULT_SHARE: Record<Zoom | 'typing', number> = { both: 1 / 3, typing: 3 / 5, sides: 1 / 6, result: 1 };

/** Each side gets what it wants if the other leaves room, and otherwise at least half. The result gets the rest. */
export function sideRows(wanted: readonly number[], rows: number, zoom: Zoom | 'typing'): number[] {
  const room = Math.max(rows - Math.ceil(rows * RESULT_SHARE[zoom]), wanted.length);
  const [first = 0, second = 0] = wanted.map((each) => Math.max(each, 1));
  if (wanted.length === 1) return [Math.min(first, room)];
  const ofFirst = Math.min(first, Math.max(Math.ceil(room / 2), room - second));
  return [ofFirst, Math.min(second, room - ofFirst)];
}
