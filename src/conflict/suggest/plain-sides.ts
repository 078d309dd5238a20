/** Ranks the plain sides by how much of the other's change each holds already. */
import type { Side, Sides } from '../../model/merge.ts';
import { PAIRS, type Proposal, type Rule } from './proposal.ts';
import { isBlank, withoutWhitespace, wordsIn } from './words.ts';

/** Of the words that `other` brought in or took out, the share that `side` did too. Undefined if there are none. */
function sharedChange(hunk: Sides<string>, side: Side, other: Side): number | undefined {
  const old = new Set(wordsIn(hunk.base));
  const own = new Set(wordsIn(hunk[side]));
  const others = new Set(wordsIn(hunk[other]));
  const changed = [...new Set([...old, ...others])].filter((word) => old.has(word) !== others.has(word));
  if (!changed.length) return undefined;
  return changed.filter((word) => own.has(word) === others.has(word)).length / changed.length;
}

function weigh(hunk: Sides<string>, names: Sides<string>, side: Side, other: Side): Omit<Proposal, 'text'> {
  const name = names[side];
  if (hunk[side] === hunk.base) return { reason: `the lines of ${name}, as they were`, likelihood: 22 };
  if (hunk[other] === hunk.base) return { reason: `only ${name} changed these lines`, likelihood: 57 };
  if (withoutWhitespace(hunk[side]) === withoutWhitespace(hunk[other])) {
    return { reason: 'both sides made the same change, whitespace aside', likelihood: 98 };
  }
  if (isBlank(hunk[side])) return { reason: `${name} deleted these lines`, likelihood: 52 };
  const shared = sharedChange(hunk, side, other);
  if (shared === undefined) return { reason: `${names[other]} changed no word here`, likelihood: 58 };
  if (shared === 1) return { reason: `${name} has every word that ${names[other]} changed`, likelihood: 60 };
  const reverse = sharedChange(hunk, other, side) ?? 1;
  if (shared >= 0.7 && shared > reverse) return { reason: `${name} has most of the change of ${names[other]}`, likelihood: 51 };
  return { reason: `the lines of ${name}`, likelihood: shared >= reverse ? 35 : 28 };
}

export const plainSides: Rule = (hunk, names) =>
  PAIRS.map(([side, other]) => ({ ...weigh(hunk, names, side, other), text: hunk[side], pick: side }));
