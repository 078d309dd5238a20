import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../git/config.ts';
import { throwIfInterrupted } from '../model/errors.ts';
import { printable } from '../text/display.ts';
import { ForgeError } from './forge.ts';

const DEFAULT_SECONDS = 20;
/** A timer cannot hold much more. */
const LONGEST_SECONDS = 2_000_000;

export interface Patience {
  /** For each call, from its start to the last byte of its reply. */
  timeoutSeconds: number;
  signal?: AbortSignal;
}

export function configuredTimeout(config: Config): number {
  const value = config.get('replant.forgeTimeout');
  if (value === undefined) return DEFAULT_SECONDS;
  if (Number(value) > 0) return Math.min(Number(value), LONGEST_SECONDS);
  throw new ForgeError(
    `the setting replant.forgeTimeout is "${printable(value)}", which is not a positive number`,
    'Set replant.forgeTimeout to a number of seconds.',
  );
}

/** Gives `work` a signal that fires when its time is up or the caller interrupts. */
export async function withDeadline<T>(
  { timeoutSeconds, signal }: Patience,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  throwIfInterrupted(signal);
  const deadline = new AbortController();
  const end = (): void => deadline.abort();
  const timer = setTimeout(end, timeoutSeconds * 1000);
  signal?.addEventListener('abort', end);
  try {
    return await work(deadline.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', end);
  }
}

export async function pause({ signal }: Patience, seconds: number): Promise<void> {
  await sleep(seconds * 1000, undefined, { signal }).catch(() => throwIfInterrupted(signal));
}
