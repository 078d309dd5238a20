/** What the rules are given, and what they give back. */
import type { Candidate } from '../../model/conflict.ts';
import type { Side, Sides } from '../../model/merge.ts';

/** A hunk with LF endings and no byte order mark, and the clean text on either side of it. */
export interface PlainHunk extends Sides<string> {
  before: string;
  after: string;
  /** Both sides added the file. */
  isNewFile: boolean;
}

export interface Proposal {
  text: string;
  reason: string;
  /** A weight from 0 to 100, set by how often maintainers committed such a text. See `npm run real:suggestions`. */
  likelihood: number;
  /** It leaves out something that one side did. */
  dropsEdit?: boolean;
  pick?: Candidate['pick'];
}

export type Rule = (hunk: PlainHunk, names: Sides<string>) => Proposal[];

/** Each side with its opposite. */
export const PAIRS: readonly (readonly [Side, Side])[] = [
  ['onto', 'commit'],
  ['commit', 'onto'],
];

export function allSides<T>({ base, onto, commit }: Sides<T>): T[] {
  return [base, onto, commit];
}

export function mapSides<From, To>({ base, onto, commit }: Sides<From>, change: (side: From) => To): Sides<To> {
  return { base: change(base), onto: change(onto), commit: change(commit) };
}
