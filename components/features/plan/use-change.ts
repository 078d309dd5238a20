import { setTimeout as sleep } from 'node:timers/promises';
import { useCallback } from 'react';
import { filesOfStep, patchOfStep, type FileStat } from '../../../src/app/queries/inspect.ts';
import type { Step } from '../../../src/model/plan.ts';
import { useShell } from '../../shell/context.ts';
import { useBackground, type Task } from '../../shell/use-background.ts';
import type { CodeLine } from '../../widgets/code/code-rows.ts';
import { loadGrammars } from '../../widgets/text/highlight.ts';
import { patchCode } from './patch-code.ts';

/** While the cursor is on the move, nothing is loaded. */
const DELAY_MILLISECONDS = 40;

export interface Change {
  files: readonly FileStat[];
  diff: readonly CodeLine[];
}

/** What a step changes. Undefined until it has loaded. */
export function useChange(step: Step | undefined, withDiff: boolean): Change | undefined {
  const { session } = useShell();
  const load = useCallback<Task<Change>>(
    async (signal, publish) => {
      if (!step) return;
      await sleep(DELAY_MILLISECONDS, undefined, { signal });
      const files = await filesOfStep(session, step);
      publish({ files, diff: [] });
      if (!withDiff || signal.aborted) return;
      const [patch] = await Promise.all([patchOfStep(session, step), loadGrammars()]);
      if (!signal.aborted) publish({ files, diff: patchCode(patch) });
    },
    [session, step, withDiff],
  );
  return useBackground(load).current;
}
