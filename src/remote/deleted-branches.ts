/**
 * A forge deletes a branch once it is merged, and a pruning fetch then forgets where it was. That tip is noted here,
 * because a squash merge may hold commits of it that the local branch never had.
 */
import { join } from 'node:path';
import { readText, writeAtomically } from '../git/files.ts';
import { decodeStored, encodeStored, UnreadableFile } from '../storage/versioned-file.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import { DELETED_BRANCHES_FORMAT } from '../storage/formats.ts';
import { counterpart } from '../stack/remotes.ts';
import type { Workspace } from '../workspace/workspace.ts';

function pathOf({ repo }: Workspace): string {
  return join(repo.commonDir, 'replant', 'deleted-branches.json');
}

/** The file only adds evidence, so a damaged one counts as empty. */
function readList(ws: Workspace): { local: string; remote: Ref }[] {
  const text = readText(pathOf(ws));
  try {
    const branches = text === undefined ? [] : decodeStored(DELETED_BRANCHES_FORMAT, text, pathOf(ws)).branches;
    return branches.filter(({ local }) => ws.refs.get(local) && !counterpart(ws, shortRefName(local)));
  } catch (error) {
    if (error instanceof UnreadableFile) return [];
    throw error;
  }
}

/** By the local branch's full name. */
export async function deletedCounterparts(ws: Workspace): Promise<Map<string, Ref>> {
  const branches = readList(ws);
  const collected = branches.length ? await ws.store.missing(branches.map(({ remote }) => remote.oid)) : [];
  return new Map(
    branches.filter(({ remote }) => !collected.includes(remote.oid)).map(({ local, remote }) => [local, remote]),
  );
}

/** `before` has each local branch's counterpart as it was before the fetch. */
export function noteDeletedCounterparts(ws: Workspace, before: ReadonlyMap<string, Ref>): void {
  const deleted = [...before]
    .filter(([, { name }]) => !ws.refs.get(name))
    .map(([local, remote]) => ({ local, remote }));
  if (deleted.length === 0) return;
  const text = encodeStored(DELETED_BRANCHES_FORMAT, {
    branches: [...readList(ws).filter(({ local }) => !before.has(local)), ...deleted],
  });
  writeAtomically(ws.repo, pathOf(ws), text, { durable: false });
}
