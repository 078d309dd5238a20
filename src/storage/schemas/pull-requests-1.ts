import * as v from 'valibot';
import { oid } from './shared-1.ts';

export const pullRequests1 = v.object({
  requests: v.array(
    v.object({
      local: v.string(),
      number: v.number(),
      url: v.string(),
      state: v.picklist(['open', 'draft', 'merged', 'closed']),
      branch: v.string(),
      base: v.string(),
      head: oid,
      mergeCommit: v.optional(oid),
      review: v.optional(v.picklist(['approved', 'changes-requested', 'requested'])),
      checks: v.optional(v.picklist(['passing', 'failing', 'running'])),
    }),
  ),
});

export type PullRequests1 = v.InferOutput<typeof pullRequests1>;
