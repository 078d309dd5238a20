/** Long work shares its thread with the keys and the signals. */
import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MILLISECONDS = 8;

/** One for all work, since several short phases in a row hold the thread as one long phase does. */
let sliceEnd: number | undefined;

/** A slice lasts until the event loop has had a turn. */
function startSlice(): void {
  if (sliceEnd !== undefined) return;
  sliceEnd = performance.now() + SLICE_MILLISECONDS;
  setImmediate(() => (sliceEnd = undefined));
}

/** Waits for the next turn of the event loop once this turn has had its time. Short work never waits. */
export function yieldIfDue(): Promise<void> | undefined {
  startSlice();
  return performance.now() > (sliceEnd ?? Infinity) ? nextTurn().then(startSlice) : undefined;
}
