/** Version 2 adds renames, the trees that hold a scratch worktree's files, and the warnings that a recovery passes on. */
import * as v from 'valibot';
import { journal1, otherEffects1, pathsEffect1, scratchEffect1 } from './journal-1.ts';
import { oid, strings } from './shared-1.ts';
import { pathTransitions2 } from './shared-2.ts';

const effects = v.array(
  v.variant('kind', [
    v.object({ ...pathsEffect1.entries, paths: pathTransitions2 }),
    v.object({ ...scratchEffect1.entries, held: v.optional(v.array(oid)) }),
    v.object({ kind: v.literal('rename'), commit: oid, before: v.string(), after: v.string() }),
    ...otherEffects1,
  ]),
);

export const journal2 = v.object({ ...journal1.entries, first: effects, last: effects, warnings: v.optional(strings) });

export type Journal2 = v.InferOutput<typeof journal2>;
