/** Puts the log's operations and git's in one order. Times are whole seconds, so the reflogs' own order comes first. */
import { parentsFirst } from '../../model/graph.ts';
import { addTo } from '../../model/lists.ts';
import type { LoggedOperation } from '../../storage/operation-log.ts';
import { reflogMessage } from '../../transaction/reflog-messages.ts';
import type { Move, Moves } from './moves.ts';
import type { GitOperation } from './operations.ts';

type Operation = LoggedOperation | GitOperation;

/** A branch's entry and HEAD's copy of it agree in this. */
function contentOf({ oid, message }: Pick<Move, 'oid' | 'message'>): string {
  return `${oid} ${message}`;
}

/** For each reflog, the operations that it shows, newest first. */
function sequencesIn(moves: Moves, logged: readonly LoggedOperation[], byGit: readonly GitOperation[]): Operation[][] {
  const owners = new Map<Move, Operation>();
  const byContent = new Map<string, Operation[]>();
  for (const operation of byGit) {
    if (operation.headMove) owners.set(operation.headMove, operation);
    for (const move of operation.moves) {
      owners.set(move, operation);
      addTo(byContent, `${move.time} ${contentOf(move)}`, operation);
    }
  }
  for (const operation of logged) {
    const message = reflogMessage(operation.title);
    for (const { new: oid } of operation.refs) if (oid) addTo(byContent, contentOf({ oid, message }), operation);
  }
  return [...moves.branches, ...moves.heads].map((reflog) => {
    const sequence = new Set<Operation>();
    for (const move of reflog) {
      const alike = byContent.get(`${move.time} ${contentOf(move)}`) ?? byContent.get(contentOf(move));
      const operation = owners.get(move) ?? alike?.find((each) => !sequence.has(each));
      if (operation) sequence.add(operation);
    }
    return [...sequence];
  });
}

/** `logged` is newest first, and so is the result. */
export function inOneOrder(
  moves: Moves,
  logged: readonly LoggedOperation[],
  byGit: readonly GitOperation[],
): Operation[] {
  const newer = new Map<Operation, Operation[]>();
  for (const sequence of [logged, ...sequencesIn(moves, logged, byGit)]) {
    for (const [n, operation] of sequence.entries()) {
      const next = sequence[n - 1];
      if (next) addTo(newer, operation, next);
    }
  }
  const byTime = [...logged, ...byGit].sort((a, b) => b.time - a.time);
  // Each comes after all that a reflog shows to be newer.
  return parentsFirst(new Map(byTime.map((operation) => [operation, newer.get(operation) ?? []])), byTime);
}
