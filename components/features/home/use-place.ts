import { useEffect, type RefObject } from 'react';
import { isCurrentRow, type HomeRow } from './rows.ts';

/** Where the cursor was when Home last closed. */
export interface Place {
  key: string;
  index: number;
  /** The key of the row that was checked out. */
  current: string | undefined;
}

export type KeptPlace = RefObject<Place | undefined>;

/** The cursor follows a switch of branches. Otherwise it stays on its row, or on the one that took its place. */
export function startingRow(rows: readonly HomeRow[], place: Place | undefined): HomeRow | undefined {
  const current = rows.find(isCurrentRow);
  if (!place || place.current !== current?.key) return current;
  return rows.find(({ key }) => key === place.key) ?? rows[place.index] ?? current;
}

/** `rows` has no row for the uncommitted changes, which Home reads only after its first frame. */
export function useKeptPlace(kept: KeptPlace, rows: readonly HomeRow[], row: HomeRow | undefined): void {
  useEffect(() => {
    const index = rows.findIndex(({ key }) => key === row?.key);
    kept.current = row && index >= 0 ? { key: row.key, index, current: rows.find(isCurrentRow)?.key } : undefined;
  }, [kept, rows, row]);
}
