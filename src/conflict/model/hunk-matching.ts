/** Tells which hunk is which, after a file has been edited and some of its hunks are gone. */
import { required } from '../../model/errors.ts';
import { addTo } from '../../model/lists.ts';
import { isHunk, type Piece } from './markers.ts';

/** A hunk with the clean text around it. The texts have no CRs, which a checkout or an editor may have added. */
interface PlacedHunk {
  position: number;
  before: string;
  onto: string;
  commit: string;
  after: string;
}

function placedHunks(pieces: readonly Piece[]): PlacedHunk[] {
  const plain = (text: string): string => text.replaceAll('\r', '');
  const clean = pieces.flatMap((piece) => (isHunk(piece) ? [] : [plain(piece)]));
  return pieces.filter(isHunk).map(({ onto, commit }, position) => ({
    position,
    before: clean[position] ?? '',
    onto: plain(onto),
    commit: plain(commit),
    after: clean[position + 1] ?? '',
  }));
}

/** How many characters next to the two hunks are the same. */
function sharedContext(a: PlacedHunk, b: PlacedHunk): number {
  let above = 0;
  let below = 0;
  while (above < a.before.length && a.before.at(-1 - above) === b.before.at(-1 - above)) above++;
  while (below < a.after.length && a.after[below] === b.after[below]) below++;
  return above + below;
}

/** The first of the candidates whose surroundings are most like the hunk's. */
function likeliest(hunk: PlacedHunk, candidates: Iterable<PlacedHunk>): PlacedHunk | undefined {
  let best: PlacedHunk | undefined;
  let most = -1;
  for (const candidate of candidates) {
    const shared = sharedContext(hunk, candidate);
    if (shared > most) {
      best = candidate;
      most = shared;
    }
    if (shared === hunk.before.length + hunk.after.length) break;
  }
  return best;
}

function* lastToFirst<T>(items: readonly T[]): Generator<T> {
  for (let n = items.length - 1; n >= 0; n--) yield required(items[n], 'item');
}

/** For each hunk of `edited`, its position among the hunks of `original`. Undefined for a new one. */
export function matchHunks(original: readonly Piece[], edited: readonly Piece[]): (number | undefined)[] {
  if (!edited.some(isHunk)) return [];
  const [old, hunks] = [placedHunks(original), placedHunks(edited)];
  const sidesOf = ({ onto, commit }: PlacedHunk): string => JSON.stringify([onto, commit]);
  const bySides = new Map<string, PlacedHunk[]>();
  // Each list runs backwards, so that the hunks which have been passed come off its end.
  for (const hunk of lastToFirst(old)) addTo(bySides, sidesOf(hunk), hunk);

  let next = 0;
  const matches = hunks.map((hunk) => {
    const later = bySides.get(sidesOf(hunk)) ?? [];
    while ((later.at(-1)?.position ?? next) < next) later.pop();
    const match = likeliest(hunk, lastToFirst(later));
    if (match) next = match.position + 1;
    return match?.position;
  });

  // What is left was edited between its markers. It is one of the hunks that lay between its matched neighbours.
  next = 0;
  for (const [n, hunk] of hunks.entries()) {
    if (matches[n] === undefined) {
      const end = matches.slice(n).find((match) => match !== undefined) ?? old.length;
      matches[n] = likeliest(hunk, old.slice(next, end))?.position;
    }
    const match = matches[n];
    if (match !== undefined) next = match + 1;
  }
  return matches;
}
