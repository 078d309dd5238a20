import { isRegularFile, type TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { byteText } from './markers.ts';

/** The file's content, with one character for each byte. Undefined for anything but a regular file, and for a larger one. */
export async function entryText(
  { store }: Workspace,
  entry: TreeEntry | null | undefined,
  mostBytes?: number,
): Promise<string | undefined> {
  if (!entry || !isRegularFile(entry)) return undefined;
  const data = await (mostBytes === undefined ? store.read(entry.oid, 'blob') : store.blobUpTo(entry.oid, mostBytes));
  return data && byteText(data);
}
