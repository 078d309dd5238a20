/** Undoes an operation of plain git's, by giving it the shape of an entry of the log. */
import { valuesAt } from '../../git/reflog.ts';
import type { Worktree } from '../../git/repository.ts';
import { headOf, listWorktrees } from '../../git/worktrees.ts';
import { ReplantError } from '../../model/errors.ts';
import { addTo } from '../../model/lists.ts';
import { shortOid, type Oid } from '../../model/objects.ts';
import { shortRefName, type RefUpdate } from '../../model/refs.ts';
import { authorAndSubject } from '../../stack/branch-log.ts';
import type { LoggedOperation, OperationLog } from '../../storage/operation-log.ts';
import { listed } from '../../text/display.ts';
import { commitsLeaving } from '../../transaction/accounting.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { InvertRequest, OwnFiles } from '../inversion.ts';
import { alreadyUndone, inversionOf, noSuchOperation, type PlannedInversion } from '../undo.ts';
import { filesAfterReset, untouchedFiles } from './files.ts';
import { readMoves } from './moves.ts';
import { gitOperations, isDeletedNow, type GitOperation } from './operations.ts';

export async function gitOperationNamed(ws: Workspace, log: OperationLog, id: string): Promise<GitOperation> {
  const logged = [...log.entries(() => undefined)];
  const found = gitOperations(ws, await readMoves(ws), logged).find((operation) => operation.id === id);
  if (!found) throw noSuchOperation(id);
  return found;
}

async function leavingByAuthorAndSubject(ws: Workspace, refs: readonly RefUpdate[]): Promise<Map<string, Oid[]>> {
  const commits = new Map<string, Oid[]>();
  for (const { commit } of await commitsLeaving(ws, refs)) addTo(commits, await authorAndSubject(ws, commit), commit);
  return commits;
}

/** git keeps no record of which commit became which. A copy has the author, the author's date and the subject. */
async function copiesMade(
  ws: Workspace,
  { action, refs }: GitOperation,
): Promise<Pick<LoggedOperation, 'rewrites' | 'dropped'>> {
  if (action === 'amend')
    return { rewrites: refs.flatMap(({ old, new: next }): [Oid, Oid][] => (old && next ? [[old, next]] : [])) };
  if (action !== 'rebase') return { rewrites: [] };
  const backwards = refs.map(({ ref, old, new: next }) => ({ ref, old: next, new: old }));
  const copies = await leavingByAuthorAndSubject(ws, backwards);
  const rewrites: [Oid, Oid][] = [];
  const dropped: Oid[] = [];
  for (const [key, originals] of await leavingByAuthorAndSubject(ws, refs)) {
    const alike = copies.get(key) ?? [];
    for (const [n, original] of originals.entries()) {
      const copy = alike.length === originals.length ? alike[n] : undefined;
      if (copy) rewrites.push([original, copy]);
      else dropped.push(original);
    }
  }
  return { rewrites, dropped };
}

export async function asLogged(ws: Workspace, operation: GitOperation): Promise<LoggedOperation> {
  const { id, time, title, refs } = operation;
  const copies = await copiesMade(ws, operation);
  return { id, time, title, refs, kind: 'replay', worktree: ws.repo.here.id, settings: [], resolutions: [], ...copies };
}

/** Entries expire one by one, so the entry before a move need not be where the move started. */
async function refuseGaps({ git }: Workspace, { title, moves }: GitOperation): Promise<void> {
  const positions = moves.map(({ ref, index }) => ({ ref, index: index + 1 }));
  const { values, hasGap } = await valuesAt(git, positions);
  if (!hasGap && moves.every(({ old }, n) => old === values[n])) return;
  throw new ReplantError(
    `"${title}" cannot be undone: the reflog has lost the entry that says where it started`,
    `Nothing was changed. "git reflog" shows what is left for ${listed(moves.map(({ ref }) => shortRefName(ref)))}.`,
  );
}

async function worktreeOn({ repo }: Workspace, ref: string): Promise<Worktree | undefined> {
  for (const worktree of await listWorktrees(repo)) {
    const head = await headOf(repo, worktree);
    if (worktree.root !== undefined && 'branch' in head && head.branch === ref) return worktree;
  }
  return undefined;
}

/** What the undo cannot bring back, or puts where the user may not look for it. */
function caveats({ action, refs: [update] }: GitOperation, files: OwnFiles | undefined): string[] {
  if (!update) return [];
  const name = shortRefName(update.ref);
  if (action === 'delete')
    return [
      `${name} comes back as it was when HEAD's reflog last shows you leaving it; git kept no later move, and none of its settings`,
    ];
  if (action === 'reset' && !files)
    return ['if that was a hard reset, git destroyed any uncommitted changes then, and they do not come back'];
  if (action === 'amend' && !files)
    return [`${name} is not checked out, so what the amend changed is left only in ${shortOid(update.new ?? '')}`];
  return action === 'amend'
    ? ['the index and the files stay, so any change that the amend took in is staged again']
    : [];
}

export async function inversionOfGit(
  ws: Workspace,
  log: OperationLog,
  id: string,
  how: InvertRequest,
): Promise<{ operation: LoggedOperation; inversion: PlannedInversion }> {
  const found = await gitOperationNamed(ws, log, id);
  if (log.undoers().has(id) && !isDeletedNow(ws, found)) throw alreadyUndone(id);
  await refuseGaps(ws, found);
  const operation = await asLogged(ws, found);
  const inversion = await inversionOf(ws, operation, how);
  const [update] = inversion.entry.refs ?? [];
  if (!update) {
    const names = listed(found.refs.map(({ ref }) => shortRefName(ref)));
    throw new ReplantError(`"${found.title}" has been taken back already`, `There is nothing to change in ${names}.`);
  }
  const worktree = ['reset', 'amend'].includes(found.action) ? await worktreeOn(ws, update.ref) : undefined;
  let files: OwnFiles | undefined;
  if (worktree) {
    const trees = { before: await ws.store.treeOf(update.old), after: await ws.store.treeOf(update.new) };
    // What an amend took from the index is staged again once the branch has gone back.
    files = found.action === 'amend' ? untouchedFiles(trees.before) : await filesAfterReset(ws, worktree, trees, how);
  }
  const entry = { ...inversion.entry, ...(worktree && files ? { worktree: worktree.id, local: files.local } : {}) };
  const warnings = [...inversion.warnings, ...caveats(found, files)];
  return { operation, inversion: { ...inversion, entry, own: files?.own, warnings } };
}
