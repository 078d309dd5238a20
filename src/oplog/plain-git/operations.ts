/** What plain git did to the branches, as operations. They are read from the reflogs each time, and never stored. */
import { addTo } from '../../model/lists.ts';
import { BRANCH_PREFIX, shortRefName, type RefUpdate } from '../../model/refs.ts';
import type { LoggedOperation } from '../../storage/operation-log.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { describeMove, endsRebase, isListed, type Described } from './messages.ts';
import { formerName, type Move, type Moves } from './moves.ts';
import { rebasesOfMoves, type Rebase } from './rebases.ts';

export interface GitOperation extends Described {
  id: string;
  time: number;
  refs: RefUpdate[];
  /** Its entries in the branches' reflogs. */
  moves: Move[];
  /** Its entry in HEAD's reflog, where that differs from those. */
  headMove?: Move;
}

function operationOf(moves: Move[], rebase?: Rebase): GitOperation[] {
  const main = moves.find(({ message }) => endsRebase(message)) ?? moves[0];
  if (!main) return [];
  const described = describeMove(shortRefName(main.nameThen), main.message, rebase);
  const refs = moves.map(({ ref, old = null, oid }) => ({ ref, old, new: oid }));
  // HEAD's entry gives a rebase its id, which then outlasts the deletion of any one of its branches.
  return [{ ...described, id: (rebase?.start ?? main).id, time: main.time, refs, moves, headMove: rebase?.end }];
}

function branchOperations(all: Moves): GitOperation[] {
  const rebases = rebasesOfMoves(all);
  const byRebase = new Map<Rebase, Move[]>();
  const single: GitOperation[] = [];
  for (const move of all.branches.flat()) {
    if (move.old === undefined || move.old === move.oid || !isListed(move.message)) continue;
    const rebase = rebases.get(move);
    if (rebase) addTo(byRebase, rebase, move);
    else single.push(...operationOf([move]));
  }
  return [...single, ...[...byRebase].flatMap(([rebase, moves]) => operationOf(moves, rebase))];
}

/** The branch that HEAD left. git names a detached HEAD by its commit's id. */
function branchLeft({ message, oid }: Move): string | undefined {
  const name = /^checkout: moving from (\S+) to \S+$/.exec(message)?.[1];
  const isDetached = name?.length === oid.length && /^[0-9a-f]+$/.test(name);
  return name === undefined || isDetached ? undefined : BRANCH_PREFIX + name;
}

/** When each name was last given up in a way that is on record: by a rename, or by an operation of the log. */
function namesGivenUp({ branches, heads }: Moves, logged: readonly LoggedOperation[]): Map<string, number> {
  const times = new Map<string, number>();
  const note = (ref: string, time: number): void => void times.set(ref, Math.max(time, times.get(ref) ?? 0));
  for (const move of [...branches, ...heads].flat()) {
    const name = formerName(move);
    if (name) note(name, move.time);
  }
  for (const { refs, time } of logged) for (const update of refs) if (update.new === null) note(update.ref, time);
  return times;
}

/** git deletes a branch's reflog with it. What remains is where HEAD stood when it last left the branch. */
function deletions({ refs }: Workspace, all: Moves, logged: readonly LoggedOperation[]): GitOperation[] {
  const givenUp = namesGivenUp(all, logged);
  const everUndone = new Set(logged.map(({ inverts }) => inverts));
  const seen = new Set<string>();
  const found: GitOperation[] = [];
  for (const move of all.heads.flat().sort((a, b) => b.time - a.time)) {
    const ref = branchLeft(move);
    const { id, time, old } = move;
    if (ref === undefined || old === undefined) continue;
    const isMissing = !seen.has(ref) && !refs.get(ref) && (givenUp.get(ref) ?? -1) < time;
    seen.add(ref);
    if (!isMissing && !everUndone.has(id)) continue;
    const title = `git branch --delete: ${shortRefName(ref)}`;
    found.push({ id, time, title, action: 'delete', refs: [{ ref, old, new: null }], moves: [], headMove: move });
  }
  return found;
}

export function gitOperations(ws: Workspace, moves: Moves, logged: readonly LoggedOperation[]): GitOperation[] {
  return [...branchOperations(moves), ...deletions(ws, moves, logged)];
}

/** A branch that was brought back may have been deleted again, which leaves no new trace. */
export function isDeletedNow({ refs }: Workspace, operation: GitOperation): boolean {
  return operation.action === 'delete' && operation.refs.every(({ ref }) => !refs.get(ref));
}
