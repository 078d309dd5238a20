/** Loaded on demand, because it brings in the HTTP libraries. */
import type { Workspace } from '../workspace/workspace.ts';
import type { Patience } from './deadline.ts';
import type { Forge, ForgeAddress } from './forge.ts';
import { Gitea } from './gitea/gitea.ts';
import { GitHub } from './github/github.ts';
import { Api } from './http/api.ts';
import { networkSettings } from './http/network-settings.ts';
import { Transport } from './http/transport.ts';
import type { Token } from './token.ts';

export async function openClient(
  ws: Workspace,
  address: ForgeAddress,
  token: Token,
  patience: Patience,
): Promise<Forge> {
  const api = new Api(address, token, new Transport(await networkSettings(ws, address), patience));
  return address.kind === 'github' ? new GitHub(address, api) : new Gitea(address, api);
}
