import * as v from 'valibot';
import { head, indexEntry, oid, optionalFlag, optionalText, stopResolution, strings } from './shared-1.ts';

export const position = v.union([v.object({ commit: oid }), v.object({ step: v.string() })]);
export const from = v.nullable(oid);
export const stepFields = {
  id: v.string(),
  commit: oid,
  subject: v.string(),
  branch: v.string(),
  onto: position,
  ontoName: optionalText,
};
const change = { from, only: v.optional(strings), message: optionalText };

export const changeSteps1 = [
  v.object({ ...stepFields, kind: v.literal('pick'), ...change }),
  v.object({ ...stepFields, kind: v.literal('fold'), ...change }),
] as const;

export const upstreamStep1 = v.object({
  ...stepFields,
  kind: v.literal('upstream'),
  from,
  match: v.object({ oid, subject: v.string() }),
});

export const otherSteps1 = [
  v.object({ ...stepFields, kind: v.literal('revert'), from }),
  v.object({
    ...stepFields,
    kind: v.literal('merge'),
    oldParents: v.array(oid),
    others: v.array(position),
    message: optionalText,
  }),
  v.object({ ...stepFields, kind: v.literal('flatten'), oldParents: v.array(oid) }),
  v.object({ ...stepFields, kind: v.literal('drop') }),
  v.object({ ...stepFields, kind: v.literal('pause') }),
  v.object({ ...stepFields, kind: v.literal('exec'), command: v.string() }),
] as const;

const step = v.variant('kind', [...changeSteps1, upstreamStep1, ...otherSteps1]);
export const move = v.object({ ref: v.string(), old: oid, to: position });

const plan = v.object({
  mode: v.picklist(['onto', 'advance', 'revert', 'edit']),
  target: v.object({ name: v.string(), oid }),
  steps: v.array(step),
  moves: v.array(move),
  empty: v.picklist(['drop', 'keep', 'stop']),
  strategyOptions: strings,
  warnings: strings,
  absorbs: v.optional(oid),
  takesIn: v.optional(v.array(oid)),
});

const halt = v.object({
  step,
  reason: v.picklist(['conflict', 'empty', 'pause', 'exec']),
  parents: v.pipe(v.array(oid), v.minLength(1)),
  merge: v.object({
    tree: oid,
    clean: v.boolean(),
    stages: v.array(indexEntry),
    notes: v.array(v.object({ type: v.string(), paths: strings, message: v.string() })),
    labels: v.object({ base: v.string(), onto: v.string(), commit: v.string() }),
  }),
});

const stepResult = v.object({
  result: v.picklist(['picked', 'unchanged', 'empty', 'upstream', 'dropped', 'squashed', 'conflict', 'blocked']),
  at: oid,
  reason: optionalText,
  warning: optionalText,
});

export const stop1 = v.object({
  title: v.string(),
  plan,
  options: v.object({
    autostash: optionalFlag,
    sign: v.optional(v.union([v.boolean(), v.string()])),
    verify: optionalFlag,
    verifyWithGit: optionalFlag,
  }),
  results: v.array(v.tuple([v.string(), stepResult])),
  resolutions: v.array(stopResolution),
  halt,
  scratch: v.optional(v.pipe(v.string(), v.regex(/^replant-\w+$/))),
  home: v.object({ head, oid: v.nullable(oid) }),
  autostash: v.optional(oid),
  reused: strings,
  settled: strings,
  failure: optionalText,
});

export type Stop1 = v.InferOutput<typeof stop1>;
