/** A resolution that was made in a forecast. */
import * as v from 'valibot';
import { indexEntry, oid, strings } from './shared-1.ts';

export const side = v.picklist(['onto', 'commit']);

const pathEntries = v.array(
  v.object({ path: v.string(), entry: v.nullable(v.object({ mode: indexEntry.entries.mode, oid })) }),
);

export const resolution1 = v.object({
  key: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
  path: v.string(),
  entries: pathEntries,
  replaces: pathEntries,
  openMarkers: v.optional(v.object({ base: v.string(), onto: v.string(), commit: v.string() })),
  placedFiles: v.optional(strings),
  fromNowOn: v.optional(side),
});

/** `blobs` holds the contents of the entries' files, in base64. */
export const savedResolution1 = v.object({ resolution: resolution1, blobs: strings });

export type SavedResolution1 = v.InferOutput<typeof savedResolution1>;
