/** Version 3 adds the branches that a plan creates and deletes, and the settings that it changes. */
import * as v from 'valibot';
import { settingChange } from './shared-1.ts';
import { move, position } from './stop-1.ts';
import { stop2 } from './stop-2.ts';

export const stop3 = v.object({
  ...stop2.entries,
  plan: v.object({
    ...stop2.entries.plan.entries,
    creations: v.optional(v.array(v.object({ ref: v.string(), to: position }))),
    deletions: v.optional(v.array(move)),
    settings: v.optional(v.array(settingChange)),
  }),
});

export type Stop3 = v.InferOutput<typeof stop3>;
