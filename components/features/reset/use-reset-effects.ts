import { useCallback, useRef } from 'react';
import { reset } from '../../../src/app/commands/reset.ts';
import { asReplantError } from '../../../src/model/errors.ts';
import type { ResetEffect } from '../../../src/model/report.ts';
import { RESET_MODES, type ResetMode } from '../../../src/model/request.ts';
import { useShell } from '../../shell/context.ts';
import { useBackground, type Task } from '../../shell/use-background.ts';
import { useLatest } from '../../shell/use-latest.ts';

/** What each mode would do, or why it would be refused. */
export type ResetEffects = Partial<Record<ResetMode, ResetEffect | string>>;

/** The modes fill in one by one, the chosen one first. */
export function useResetEffects(target: string | undefined, chosen: ResetMode): ResetEffects {
  const { session } = useShell();
  const firstMode = useLatest(chosen);
  // A dry run cannot be cancelled, so each target waits for the last, and a held key does not pile them up.
  const queue = useRef(Promise.resolve());
  const forecast = useCallback<Task<ResetEffects>>(
    (signal, publish) => {
      queue.current = queue.current.then(async () => {
        let effects: ResetEffects = {};
        for (const mode of new Set([firstMode.current, ...RESET_MODES])) {
          if (signal.aborted || !target) return;
          const effect = await reset(session, { mode, target, dryRun: true }).then(
            (report) => report.reset,
            (error: unknown) => asReplantError(error).message,
          );
          effects = { ...effects, [mode]: effect };
          publish(effects);
        }
      });
      return queue.current;
    },
    [session, target, firstMode],
  );
  return useBackground(forecast).current ?? {};
}
