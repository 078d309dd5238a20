import { useCallback } from 'react';
import { Stacks } from '../../../src/app/queries/wizard.ts';
import type { Oid } from '../../../src/model/objects.ts';
import type { Plan } from '../../../src/model/plan.ts';
import { useShell } from '../../shell/context.ts';
import { afterFrame, useBackground, type Task } from '../../shell/use-background.ts';

/** The commits of a branch that lie beneath a plan, and so have no row in it. */
export interface EarlierCommits {
  branch: string;
  amount: number;
  newest: Oid;
}

/** A plan that edits one commit starts at that commit, which may be part of the way up its branch. */
export function useEarlierCommits({ mode, target }: Plan): EarlierCommits | undefined {
  const { session } = useShell();
  const read = useCallback<Task<EarlierCommits>>(
    async (signal, publish) => {
      if (mode !== 'edit') return;
      await afterFrame(signal);
      for (const { name, commits } of (await Stacks.read(session)).branches) {
        const amount = commits.findIndex(({ oid }) => oid === target.oid) + 1;
        if (amount > 0 && amount < commits.length) return publish({ branch: name, amount, newest: target.oid });
      }
    },
    [session, mode, target],
  );
  return useBackground(read).current;
}
