/** Ranks the plain sides by how much of the other's change each holds already. */
import type { Side, Sides } from '../../model/merge.ts';
import { countNewlines } from '../../text/lines.ts';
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
  const length = Math.max(countNewlines(hunk.base), countNewlines(hunk.onto), countNewlines(hunk.commit));
  if (hunk[other] === hunk.base)
    return { reason: `only ${name} changed these lines`, likelihood: length <= 4 ? 70 : 57 };
  if (withoutWhitespace(hunk[side]) === withoutWhitespace(hunk[other])) {
    return { reason: 'both sides made the same change, whitespace aside', likelihood: 98 };
  }
  // However likely a deletion is, it drops the other side's edit, so it ranks too low to be suggested.
  if (isBlank(hunk[side])) {
    const hasOtherGrown = countNewlines(hunk[other]) > countNewlines(hunk.base);
    return { reason: `${name} deleted these lines`, likelihood: hasOtherGrown ? 44 : 61 };
  }
  const shared = sharedChange(hunk, side, other);
  if (shared === undefined) return { reason: `drops how ${names[other]} rearranged the text`, likelihood: 53 };
  if (shared === 1) {
    const reason = `${name} seems to include the other change`;
    return { reason, likelihood: length > 1 && length <= 16 ? 69 : 58 };
  }
  return { reason: `the lines of ${name}`, likelihood: shared >= (sharedChange(hunk, other, side) ?? 1) ? 35 : 33 };
}

export const plainSides: Rule = (hunk, names) =>
  PAIRS.map(([side, other]) => ({ ...weigh(hunk, names, side, other), text: hunk[side] }));
