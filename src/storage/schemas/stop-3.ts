/**
 * Version 3 gives a part of a commit as a pair of trees, marks the steps that carry uncommitted changes, and adds the
 * branches that a plan edits, its settings and its doubts, stated merges, and the conflicts that are resolved in memory.
 */
import * as v from 'valibot';
import { resolution1, side } from './resolution-1.ts';
import { head, oid, optionalFlag, optionalText, settingChange, strings } from './shared-1.ts';
import { branchRenames } from './shared-2.ts';
import { from, move, otherSteps1, position, stepFields } from './stop-1.ts';
import { stop2, supersededSteps2 } from './stop-2.ts';

const trees = v.object({ before: oid, after: oid });
const change = { from, trees: v.optional(trees), message: optionalText };

const [revertStep1, mergeStep1, ...plainSteps1] = otherSteps1;

const [upstreamStep2, replacedStep2] = supersededSteps2;

const statement = v.object({
  head: oid,
  mergeCommit: v.optional(oid),
  from: v.optional(oid),
  request: v.optional(v.number()),
  heldAs: oid,
});

const stepByKind = v.variant('kind', [
  v.object({ ...stepFields, kind: v.literal('pick'), ...change }),
  v.object({ ...stepFields, kind: v.literal('fold'), ...change }),
  v.object({ ...mergeStep1.entries, trees: v.optional(trees) }),
  v.object({ ...upstreamStep2.entries, statements: v.optional(v.array(statement)) }),
  replacedStep2,
  v.object({
    ...stepFields,
    kind: v.literal('new-merge'),
    others: v.array(position),
    sourceName: v.string(),
    message: v.string(),
  }),
  revertStep1,
  ...plainSteps1,
]);

const step = v.intersect([stepByKind, v.object({ isUncommitted: optionalFlag })]);

const [, stepResult2] = stop2.entries.results.item.items;

export const stop3 = v.object({
  ...stop2.entries,
  plan: v.object({
    ...stop2.entries.plan.entries,
    steps: v.array(step),
    creations: v.optional(v.array(v.object({ ref: v.string(), to: position }))),
    deletions: v.optional(v.array(move)),
    doubts: v.optional(
      v.array(v.object({ explanation: v.string(), commit: oid, parent: v.string(), branches: strings })),
    ),
    absorption: v.optional(v.object({ head: trees, index: trees })),
    isByMerging: optionalFlag,
    whyExcluded: optionalText,
    renames: branchRenames,
    checkout: v.optional(v.object({ from: head, to: v.string() })),
    settings: v.optional(v.array(settingChange)),
  }),
  results: v.array(v.tuple([v.string(), v.object({ ...stepResult2.entries, resolvedPaths: v.optional(strings) })])),
  halt: v.object({
    ...stop2.entries.halt.entries,
    step,
    resolved: v.optional(v.object({ paths: strings, conflicted: oid })),
  }),
  options: v.object({ ...stop2.entries.options.entries, rescheduleFailedExec: optionalFlag }),
  resolvedAhead: v.optional(v.array(resolution1)),
  standingSides: v.optional(v.array(v.object({ path: v.string(), side }))),
  pathSplits: v.optional(v.array(v.object({ step: v.string(), paths: strings }))),
});

export type Stop3 = v.InferOutput<typeof stop3>;
