/** The shapes that several stored formats share. A change here is a new version of each. */
import * as v from 'valibot';
import type { PathTransition, SettingChange } from '../model/effects.ts';
import type { IndexEntry } from '../model/objects.ts';
import type { Head, RefUpdate } from '../model/refs.ts';

export const oid = v.pipe(v.string(), v.regex(/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/));
export const strings = v.array(v.string());
const mode = v.pipe(v.string(), v.regex(/^[0-7]{5,6}$/));

export const indexEntry: v.GenericSchema<IndexEntry> = v.object({
  path: v.string(),
  stage: v.picklist([0, 1, 2, 3]),
  mode,
  oid,
});

export const head: v.GenericSchema<Head> = v.union([v.object({ branch: v.string() }), v.object({ detached: oid })]);

export const refUpdate: v.GenericSchema<RefUpdate> = v.object({
  ref: v.string(),
  old: v.nullable(oid),
  new: v.nullable(oid),
});

const pathState = v.object({
  entries: v.array(indexEntry),
  flag: v.optional(v.picklist(['skip', 'intent'])),
  assumed: v.optional(v.boolean()),
  file: v.nullish(v.object({ mode, oid, raw: v.optional(v.boolean()) })),
});

export const pathTransitions: v.GenericSchema<PathTransition[]> = v.array(
  v.object({ path: v.string(), before: pathState, after: pathState }),
);

export const settingFields = { key: v.string(), before: strings, after: strings };
export const settingChange: v.GenericSchema<SettingChange> = v.object(settingFields);

/** How one stop ended: the conflicted merge, and what was committed for it. */
export const resolution = v.object({ commit: oid, subject: v.string(), conflicted: oid, resolved: oid });
export type StopResolution = v.InferOutput<typeof resolution>;
