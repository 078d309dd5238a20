/** Version 2 adds the assume-unchanged bit to a path, and renames of branches. */
import * as v from 'valibot';
import { optionalFlag, pathState1 } from './shared-1.ts';

const pathState2 = v.object({ ...pathState1.entries, assumed: optionalFlag });

export const pathTransitions2 = v.array(v.object({ path: v.string(), before: pathState2, after: pathState2 }));

export const branchRenames = v.optional(v.array(v.object({ from: v.string(), to: v.string() })));
