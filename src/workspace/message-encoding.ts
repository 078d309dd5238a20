/** Plans hold messages in UTF-8. The editor, the hooks and -m have them in i18n.commitEncoding, as with git. */
import { commitEncoding, reencode, UTF8 } from '../git/objects/reencode.ts';
import type { Workspace } from './workspace.ts';

export interface EncodedMessage {
  bytes: string;
  encoding: string;
}

/** A message that does not fit the configured encoding stays in UTF-8. */
export async function encodedMessage(ws: Workspace, message: string): Promise<EncodedMessage> {
  const encoding = commitEncoding(ws.repo.config) ?? UTF8;
  const bytes = await reencode(ws.store, message, UTF8, encoding);
  return bytes === undefined ? { bytes: message, encoding: UTF8 } : { bytes, encoding };
}

/** Bytes that are not valid in the encoding stay as they are. */
export async function decodedMessage(
  ws: Workspace,
  bytes: string,
  encoding = commitEncoding(ws.repo.config) ?? UTF8,
): Promise<string> {
  return (await reencode(ws.store, bytes, encoding, UTF8)) ?? bytes;
}
