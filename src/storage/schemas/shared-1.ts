/** Shapes that the formats of version 1 share. */
import * as v from 'valibot';

export const oid = v.pipe(v.string(), v.regex(/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/));
export const strings = v.array(v.string());
export const optionalText = v.optional(v.string());
export const optionalFlag = v.optional(v.boolean());
const mode = v.pipe(v.string(), v.regex(/^[0-7]{5,6}$/));

export const indexEntry = v.object({ path: v.string(), stage: v.picklist([0, 1, 2, 3]), mode, oid });
export const head = v.union([v.object({ branch: v.string() }), v.object({ detached: oid })]);
export const refUpdate = v.object({ ref: v.string(), old: v.nullable(oid), new: v.nullable(oid) });
export const settingChange = v.object({ key: v.string(), before: strings, after: strings });
export const stopResolution = v.object({ commit: oid, subject: v.string(), conflicted: oid, resolved: oid });

export const pathState1 = v.object({
  entries: v.array(indexEntry),
  flag: v.optional(v.picklist(['skip', 'intent'])),
  file: v.nullish(v.object({ mode, oid, raw: optionalFlag })),
});

export const pathTransitions1 = v.array(v.object({ path: v.string(), before: pathState1, after: pathState1 }));
