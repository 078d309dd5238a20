import { setTimeout as sleep } from 'node:timers/promises';
import { useCallback } from 'react';
import type { Stacks } from '../../../src/app/queries/wizard.ts';
import { useLayer, useShell } from '../../shell/context.ts';
import type { Shell } from '../../shell/shell.ts';
import { afterFrame, useBackground, type Task } from '../../shell/use-background.ts';
import { useLatest } from '../../shell/use-latest.ts';

const SHORTEST_PAUSE_MILLISECONDS = 60_000;
/** Each request takes a few calls, and GitHub allows 5,000 an hour. */
const PAUSE_FOR_EACH_REQUEST_MILLISECONDS = 10_000;

/** Home is made anew after each action, which is no reason to ask again or to repeat a warning. */
const lastRefreshes = new WeakMap<Shell, { nextAt: number; hasWarned: boolean }>();

/** Keeps the cache of pull requests fresh. Home follows the cache as it follows the refs. */
export function useRequestRefresh(current: Stacks): void {
  const shell = useShell();
  const { isTop } = useLayer();
  const latest = useLatest(current);
  const refresh = useCallback<Task<void>>(
    async (signal) => {
      await afterFrame(signal);
      while (isTop) {
        const { nextAt = 0, hasWarned = false } = lastRefreshes.get(shell) ?? {};
        await sleep(Math.max(nextAt - performance.now(), 0), undefined, { signal });
        const stacks = latest.current;
        const [warning] = await stacks.refreshRequests({ signal });
        if (warning !== undefined && !hasWarned) shell.say(warning);
        const requests = stacks.branches.filter(({ pullRequest }) => pullRequest).length;
        const pause = Math.max(SHORTEST_PAUSE_MILLISECONDS, requests * PAUSE_FOR_EACH_REQUEST_MILLISECONDS);
        lastRefreshes.set(shell, { nextAt: performance.now() + pause, hasWarned: hasWarned || warning !== undefined });
      }
    },
    [shell, latest, isTop],
  );
  useBackground(refresh);
}
