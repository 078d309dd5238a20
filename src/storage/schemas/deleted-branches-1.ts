import * as v from 'valibot';
import { oid } from './shared-1.ts';

export const deletedBranches1 = v.object({
  branches: v.array(v.object({ local: v.string(), remote: v.object({ name: v.string(), oid }) })),
});

export type DeletedBranches1 = v.InferOutput<typeof deletedBranches1>;
