/** Version 3 adds changes that are a pair of trees, the branches that a plan creates and deletes, and its settings. */
import * as v from 'valibot';
import { oid, settingChange } from './shared-1.ts';
import { changeSteps1, move, otherSteps1, position } from './stop-1.ts';
import { stop2, supersededSteps2 } from './stop-2.ts';

const [pick1, fold1] = changeSteps1;
const trees = v.optional(v.object({ before: oid, after: oid }));

const step = v.variant('kind', [
  v.object({ ...pick1.entries, trees }),
  v.object({ ...fold1.entries, trees }),
  ...supersededSteps2,
  ...otherSteps1,
]);

export const stop3 = v.object({
  ...stop2.entries,
  plan: v.object({
    ...stop2.entries.plan.entries,
    steps: v.array(step),
    creations: v.optional(v.array(v.object({ ref: v.string(), to: position }))),
    deletions: v.optional(v.array(move)),
    settings: v.optional(v.array(settingChange)),
  }),
  halt: v.object({ ...stop2.entries.halt.entries, step }),
});

export type Stop3 = v.InferOutput<typeof stop3>;
