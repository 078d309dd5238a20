import { setTimeout as sleep } from 'node:timers/promises';
import { useCallback } from 'react';
import { commitText } from '../../../src/app/queries/inspect.ts';
import { useShell } from '../../shell/context.ts';
import { useBackground, type Task } from '../../shell/use-background.ts';
import { loadGrammars, patchLines } from '../../widgets/text/highlight.ts';
import type { LazyLine } from '../../widgets/text/lazy-lines.ts';

/** While the cursor is on the move, no patch is loaded. */
const DELAY_MILLISECONDS = 40;

/** A commit's patch without its message. It is empty until it has loaded. */
export function usePatch(commit: string | undefined): readonly LazyLine[] {
  const { session } = useShell();
  const load = useCallback<Task<LazyLine[]>>(
    async (signal, publish) => {
      if (!commit) return;
      await sleep(DELAY_MILLISECONDS, undefined, { signal });
      const [text] = await Promise.all([commitText(session, commit), loadGrammars()]);
      if (!signal.aborted) publish(patchLines(text.slice(text.indexOf('\ndiff --git ') + 1)));
    },
    [session, commit],
  );
  return useBackground(load).current ?? [];
}
