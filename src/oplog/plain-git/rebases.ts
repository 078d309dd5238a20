/** Finds which rebase moved a branch: HEAD's reflog has every commit that a rebase stood on, from its start to its end. */
import { addTo } from '../../model/lists.ts';
import type { Oid } from '../../model/objects.ts';
import { endsRebase, UPDATED_BY_REBASE, type RebaseStart } from './messages.ts';
import type { Move, Moves } from './moves.ts';

export interface Rebase extends RebaseStart {
  start: Move;
  /** Its latest entry in HEAD's reflog. */
  end: Move;
  /** The branch that it returned to. Absent on a detached HEAD. */
  branch?: string;
  commits: Set<Oid>;
}

/** Newest first. One that was aborted moved no branch. */
function rebasesIn(head: readonly Move[]): Rebase[] {
  const rebases: Rebase[] = [];
  let open: Rebase | undefined;
  for (const move of head.toReversed()) {
    const ontoName = /^(?:rebase|pull)\b.*?\(start\): checkout (.*)$/.exec(move.message)?.[1];
    if (ontoName !== undefined) {
      open = {
        ontoName,
        isPull: move.message.startsWith('pull'),
        start: move,
        end: move,
        commits: new Set([move.oid]),
      };
      rebases.push(open);
    } else if (open && /^(?:rebase|pull)\b[^:]*\(abort\): /.test(move.message)) {
      rebases.pop();
      open = undefined;
    } else if (open) {
      open.commits.add(move.oid);
      if (/^(?:rebase|pull)\b/.test(move.message)) open.end = move;
      open.branch = /\(finish\): returning to (\S+)$/.exec(move.message)?.[1];
      if (open.branch) open = undefined;
    }
  }
  return rebases.reverse();
}

function couldHaveMade(rebase: Rebase, move: Move): boolean {
  if (move.message === UPDATED_BY_REBASE) return rebase.branch !== move.nameThen;
  return rebase.branch === move.nameThen && rebase.end.oid === move.oid;
}

/** Only where several rebases stood on the same commit does the time decide, and then which of them made it. */
function likeliest(candidates: readonly Rebase[], move: Move): Rebase | undefined {
  const distance = ({ end }: Rebase): number => Math.abs(end.time - move.time);
  const onlyStartedThere = ({ start }: Rebase): number => Number(start.oid === move.oid);
  return candidates.toSorted((a, b) => distance(a) - distance(b) || onlyStartedThere(a) - onlyStartedThere(b))[0];
}

export function rebasesOfMoves({ branches, heads }: Moves): Map<Move, Rebase> {
  const byCommit = new Map<Oid, Rebase[]>();
  for (const rebase of heads.flatMap(rebasesIn)) for (const commit of rebase.commits) addTo(byCommit, commit, rebase);
  const found = new Map<Move, Rebase>();
  for (const moves of branches) {
    // A rebase moves each branch once.
    const used = new Set<Rebase>();
    for (const move of moves.filter(({ message }) => message === UPDATED_BY_REBASE || endsRebase(message))) {
      const candidates = (byCommit.get(move.oid) ?? []).filter((each) => !used.has(each) && couldHaveMade(each, move));
      const rebase = likeliest(candidates, move);
      if (!rebase) continue;
      used.add(rebase);
      found.set(move, rebase);
    }
  }
  return found;
}
