/** Says where a conflict's lines went, and offers to follow them. */
import { pathOf, type Conflict } from '../../model/conflict.ts';
import { describeCommit } from '../../model/objects.ts';
import { listed } from '../../text/display.ts';
import type { Move } from '../follow/moves.ts';
import { asChoice } from './choice-commands.ts';

function placesOf(paths: readonly string[], conflict: Conflict): string {
  return listed([...new Set(paths)].map((path) => (path === pathOf(conflict) ? 'another place in the file' : path)));
}

function sentence({ hunk, paths, cause, edits }: Move, conflict: Conflict): string {
  const what = hunk === undefined ? 'Its content' : `The lines of hunk ${hunk}`;
  const when = cause ? `, starting with ${describeCommit(cause)}` : '';
  const trouble = edits ? '' : ', but the change does not apply cleanly there';
  return `${what} moved to ${placesOf(paths, conflict)}${when}${trouble}.`;
}

/** Where `follow` takes the edit of a hunk. */
export function movedToOf(moves: readonly Move[], hunk: number): string | undefined {
  return moves.find((move) => move.hunk === hunk)?.edits?.[0]?.path;
}

export function withMoves(conflict: Conflict, moves: readonly Move[]): Conflict {
  const sentences = moves.map((move) => sentence(move, conflict)).join(' ');
  if (conflict.hint.includes(sentences)) return conflict;
  const hint = `${conflict.hint} ${sentences}`;
  const paths = moves.flatMap((move) => (move.edits ? move.paths : []));
  if (paths.length === 0) return { ...conflict, hint };
  const follow = asChoice(
    { id: 'follow', label: `carry the edit to ${placesOf(paths, conflict)}`, remedy: { hunks: 'follow' } },
    { path: pathOf(conflict), stages: conflict.stages, outsideCone: false },
  );
  return { ...conflict, hint, movedTo: paths[0], choices: [...conflict.choices, follow] };
}
