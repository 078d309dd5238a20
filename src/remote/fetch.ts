import { fetchRemote } from '../git/transfer.ts';
import { ReplantError } from '../model/errors.ts';
import type { Watch } from '../model/progress.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import { configuredRemotes, counterpart, pushRemote } from '../stack/remotes.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { noteDeletedCounterparts } from './deleted-branches.ts';

/** `upstream`, `origin`, and every remote that a local branch follows or is pushed to. */
function remotesInUse(ws: Workspace): string[] {
  const names = ws.refs.branches.map(({ name }) => shortRefName(name));
  const used = names.flatMap((name) => [ws.repo.config.get(`branch.${name}.remote`), pushRemote(ws, name)]);
  return configuredRemotes(ws).filter((remote) => ['upstream', 'origin', ...used].includes(remote));
}

function counterparts(ws: Workspace): Map<string, Ref> {
  const found = new Map<string, Ref>();
  for (const { name } of ws.refs.branches) {
    const remote = counterpart(ws, shortRefName(name));
    if (remote) found.set(name, remote);
  }
  return found;
}

/** Gives each local branch's counterpart as it was before, by the local branch's full name. */
export async function fetchRemotes(
  ws: Workspace,
  { prune }: { prune?: boolean },
  watch: Watch,
): Promise<Map<string, Ref>> {
  const before = counterparts(ws);
  for (const remote of remotesInUse(ws)) {
    const failure = await fetchRemote(ws.git, remote, prune ?? false, watch);
    if (failure !== undefined) {
      throw new ReplantError(
        `could not fetch from ${remote}: ${failure}`,
        'No branch was changed. Try again, or pass --no-fetch to sync with what has been fetched already.',
      );
    }
  }
  await ws.refresh();
  noteDeletedCounterparts(ws, before);
  return before;
}
