/** Version 2 says why each commit may go, so that the check on commits can test it. */
import * as v from 'valibot';
import { oid, optionalFlag, optionalText, strings } from './shared-1.ts';
import { changeSteps1, from, otherSteps1, position, stepFields, stop1, upstreamStep1 } from './stop-1.ts';

export const supersededSteps2 = [
  v.object({
    ...upstreamStep1.entries,
    others: v.optional(v.array(position)),
    range: v.object({ from, to: oid }),
    warning: optionalText,
  }),
  v.object({
    ...stepFields,
    kind: v.literal('replaced'),
    from,
    by: v.string(),
    copy: v.optional(oid),
    warning: optionalText,
  }),
] as const;

const step = v.variant('kind', [...changeSteps1, ...supersededSteps2, ...otherSteps1]);

export const stop2 = v.object({
  ...stop1.entries,
  plan: v.object({
    ...stop1.entries.plan.entries,
    steps: v.array(step),
    excluded: v.optional(v.array(oid)),
    isEdited: optionalFlag,
    merged: v.optional(strings),
  }),
  halt: v.object({ ...stop1.entries.halt.entries, step, warning: optionalText }),
});

export type Stop2 = v.InferOutput<typeof stop2>;
