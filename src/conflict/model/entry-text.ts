import { isRegularFile, type TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { byteText } from './markers.ts';

/** The file's content, with one character for each byte. Undefined for anything but a regular file. */
export async function entryText(
  { store }: Workspace,
  entry: TreeEntry | null | undefined,
): Promise<string | undefined> {
  return entry && isRegularFile(entry) ? byteText(await store.read(entry.oid, 'blob')) : undefined;
}
