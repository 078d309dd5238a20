import type { ObjectStore } from '../git/objects/store.ts';
import type { Sides } from '../model/merge.ts';
import { isRegularFile } from '../model/objects.ts';
import type { PathEntry, Resolution } from '../model/resolution.ts';
import { withOtherLabels } from './labels.ts';

/** A half-decided file for another merge of the same blobs, whose markers name other commits. */
export async function withMarkersOf(
  store: ObjectStore,
  resolution: Resolution,
  labels: Sides<string>,
): Promise<Resolution> {
  const { openMarkers } = resolution;
  if (!openMarkers) return resolution;
  const entries = resolution.entries.map(async ({ path, entry }): Promise<PathEntry> => {
    if (!entry || !isRegularFile(entry)) return { path, entry };
    const data = withOtherLabels(await store.read(entry.oid, 'blob'), openMarkers, labels);
    return { path, entry: { mode: entry.mode, oid: store.add('blob', data) } };
  });
  return { ...resolution, entries: await Promise.all(entries), openMarkers: labels };
}
