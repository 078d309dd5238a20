/**
 * Version 2 adds the branches that an operation renamed or found merged, its switch to another branch, and the work
 * outside a sparse checkout's cone that it brought into view.
 */
import * as v from 'valibot';
import { logEntry1, trees } from './log-1.ts';
import { head, strings } from './shared-1.ts';
import { branchRenames, pathTransitions2 } from './shared-2.ts';

export const logEntry2 = v.object({
  ...logEntry1.entries,
  local: v.optional(v.object({ first: pathTransitions2, trees, last: pathTransitions2 })),
  renames: branchRenames,
  checkout: v.optional(v.object({ before: head, after: head })),
  merged: v.optional(strings),
  shown: v.optional(v.object({ head: v.string(), from: strings, hadStaged: v.boolean() })),
});

export type LogEntry2 = v.InferOutput<typeof logEntry2>;
