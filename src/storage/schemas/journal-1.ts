import * as v from 'valibot';
import { head, oid, pathTransitions1, refUpdate, settingChange } from './shared-1.ts';

const worktree = v.string();
const text = v.nullable(v.string());

export const pathsEffect1 = v.object({ kind: v.literal('paths'), worktree, paths: pathTransitions1 });
export const scratchEffect1 = v.object({
  kind: v.literal('scratch'),
  worktree,
  owner: v.string(),
  before: v.nullable(oid),
  after: v.nullable(oid),
});

export const otherEffects1 = [
  v.object({ kind: v.literal('switch'), worktree, before: oid, after: oid }),
  v.object({ kind: v.literal('head'), worktree, message: v.string(), before: head, after: head }),
  v.object({ kind: v.literal('marker'), worktree, name: v.string(), before: text, after: text }),
  v.object({ kind: v.literal('setting'), ...settingChange.entries }),
  v.object({ kind: v.literal('record'), path: v.string(), after: text }),
  v.object({ kind: v.literal('stash'), commit: oid, message: v.string() }),
] as const;

const effects = v.array(v.variant('kind', [pathsEffect1, scratchEffect1, ...otherEffects1]));

export const journal1 = v.object({ title: v.string(), first: effects, refs: v.array(refUpdate), last: effects });
