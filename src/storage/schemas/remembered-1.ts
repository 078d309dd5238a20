import * as v from 'valibot';

/** Both have one character for each byte. */
export const remembered1 = v.object({ conflicted: v.string(), resolved: v.string() });

export type Remembered1 = v.InferOutput<typeof remembered1>;
