import * as v from 'valibot';
import {
  oid,
  optionalFlag,
  optionalText,
  pathTransitions1,
  refUpdate,
  settingChange,
  stopResolution,
} from './shared-1.ts';

export const trees = v.optional(v.object({ before: oid, after: oid }));

export const logEntry1 = v.object({
  id: v.string(),
  time: v.number(),
  kind: v.picklist(['replay', 'reset', 'repair', 'undo', 'redo', 'discard']),
  title: v.string(),
  worktree: v.string(),
  refs: v.array(refUpdate),
  settings: v.array(settingChange),
  local: v.optional(v.object({ first: pathTransitions1, trees, last: pathTransitions1 })),
  rewrites: v.array(v.tuple([oid, oid])),
  resolutions: v.array(stopResolution),
  dropped: v.optional(v.array(oid)),
  takesIn: v.optional(v.array(oid)),
  inverts: optionalText,
  forced: optionalFlag,
  saved: v.optional(oid),
});
