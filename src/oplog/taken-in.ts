/** An amend or an absorb turns uncommitted changes into history. Its undo must not leave them on no branch and in no file. */
import { changedFiles, editTree, entriesAt } from '../git/objects/trees.ts';
import type { Worktree } from '../git/repository.ts';
import { localChanges } from '../git/status.ts';
import { pathsOf, sameEntry, shortOid, type Oid } from '../model/objects.ts';
import { shortRefName, type RefUpdate } from '../model/refs.ts';
import type { LoggedOperation, OperationLog } from '../storage/operation-log.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';

export function takesInChanges(log: OperationLog, { kind, local, inverts }: LoggedOperation): boolean {
  if (!local) return false;
  if (kind === 'replay') return true;
  const undo = log.find(inverts);
  const original = undo && log.find(undo.inverts);
  return original !== undefined && takesInChanges(log, original);
}

/** The updates of the branches that the operation's files could have belonged to. Without trees, any could be that one. */
export async function updatesOfFiles({ store }: Workspace, { refs, local }: LoggedOperation): Promise<RefUpdate[]> {
  const trees = local?.trees;
  if (!trees) return refs;
  const found: RefUpdate[] = [];
  for (const update of refs) {
    const [before, after] = await Promise.all([store.treeOf(update.old), store.treeOf(update.new)]);
    if (before === trees.before || after === trees.after) found.push(update);
  }
  return found;
}

/** Whether another branch has the amended files just as they were staged, so that they can be staged again there. */
export async function holdsWhatWasStaged(ws: Workspace, operation: LoggedOperation, commit: Oid): Promise<boolean> {
  const trees = operation.local?.trees;
  const [own] = await updatesOfFiles(ws, operation);
  if (!trees || !own || trees.before !== trees.after) return false;
  const staged = await changedFiles(ws.store, await ws.store.treeOf(own.old), trees.before);
  const held = await entriesAt(ws.store, await ws.store.treeOf(commit), pathsOf(staged));
  return staged.every(({ path, after }) => sameEntry(after, held.get(path)));
}

/** What a redo expects to be staged may have been stashed or discarded. Those paths are as HEAD has them. */
export async function treeStillStaged(ws: Workspace, worktree: Worktree, head: Oid, expected: Oid): Promise<Oid> {
  const staged = await changedFiles(ws.store, await ws.store.treeOf(head), expected);
  if (staged.length === 0) return expected;
  const changed = new Set(pathsOf(await localChanges(worktree.git)));
  const clean = staged.filter(({ path }) => !changed.has(path));
  return editTree(
    ws.store,
    expected,
    clean.map(({ path, before }) => [path, before]),
  );
}

interface Stranded {
  objection: string;
  warning: string;
  advice?: string;
}

/** For an undo with no worktree to take the changes. Undefined where the user has taken that branch back already. */
export async function strandedChanges(
  ws: Workspace,
  operation: LoggedOperation,
  hasWorktree: boolean,
): Promise<Stranded | undefined> {
  const updates = await updatesOfFiles(ws, operation);
  if (updates.every(({ ref, old }) => ws.refs.get(ref)?.oid === old)) return undefined;
  const commits = listed([...new Set(updates.flatMap((update) => update.new ?? []))].map(shortOid));
  const [update] = updates;
  const name = update?.ref === 'HEAD' ? shortOid(update.new ?? '') : shortRefName(update?.ref ?? 'HEAD');
  const cause = hasWorktree ? `${name} is no longer checked out where it ran` : 'the worktree that it ran in is gone';
  return {
    objection: `${cause}, so the changes that it took in cannot become uncommitted again`,
    warning: `the changes that "${operation.title}" took in do not become uncommitted again; you can find them in ${commits}`,
    advice: hasWorktree ? `Switch back to ${name} there, and the undo makes them uncommitted again.` : undefined,
  };
}
