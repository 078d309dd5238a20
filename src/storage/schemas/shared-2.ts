/** Version 2 adds the assume-unchanged bit to a path. */
import * as v from 'valibot';
import { optionalFlag, pathState1 } from './shared-1.ts';

const pathState2 = v.object({ ...pathState1.entries, assumed: optionalFlag });

export const pathTransitions2 = v.array(v.object({ path: v.string(), before: pathState2, after: pathState2 }));
