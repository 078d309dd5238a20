import type { Watch } from '../model/progress.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { configuredTimeout } from './deadline.ts';
import { ForgeError, type Forge, type ForgeAddress } from './forge.ts';
import { isLoopback } from './remote-url.ts';
import { findToken } from './token.ts';

/** Finds the token and the way to the server. It does not call the server yet. */
export async function connect(ws: Workspace, address: ForgeAddress, watch: Watch): Promise<Forge> {
  const server = new URL(address.server);
  if (server.protocol !== 'https:' && !isLoopback(server)) {
    throw new ForgeError(
      `${address.server} does not use TLS, so no token is sent to it`,
      "Set replant.forgeUrl to the forge's https address.",
    );
  }
  const patience = { timeoutSeconds: configuredTimeout(ws.repo.config), signal: watch.signal };
  const token = await findToken(ws, address, patience);
  const { openClient } = await import('./clients.ts');
  return openClient(ws, address, token, patience);
}
