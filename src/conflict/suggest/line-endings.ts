/** Spares the rules CRLF and byte order marks: both are taken off a hunk, and put back on each result. */
import type { Sides } from '../../model/merge.ts';
import { BOM, withoutBom } from '../../text/lines.ts';
import { allSides, mapSides, type PlainHunk } from './proposal.ts';
import { changedOne } from './token-merge.ts';

interface Plain {
  hunk: PlainHunk;
  restore: (text: string) => string;
}

export const withLf = (text: string): string => text.replaceAll('\r\n', '\n');
const hasCrlf = (text: string): boolean => text.includes('\r\n');

/** An empty text shows nothing, so it counts as unchanged. */
function mergedTrait(sides: Sides<string>, has: (text: string) => boolean): boolean {
  const base = has(sides.base || sides.onto || sides.commit);
  return changedOne(mapSides(sides, (text) => (text ? has(text) : base)));
}

export function plainOf(original: PlainHunk): Plain {
  const bom = mergedTrait(original, (text) => text.startsWith(BOM)) ? BOM : '';
  const sides = mapSides(original, withoutBom);
  // Where one text mixes endings, each line keeps its own.
  const isMixed = allSides(sides).some((text) => hasCrlf(text) && /(?<!\r)\n/.test(text));
  if (isMixed) return { hunk: { ...original, ...sides }, restore: (text) => bom + text };
  const ending = mergedTrait(sides, hasCrlf) ? '\r\n' : '\n';
  return {
    hunk: { ...original, ...mapSides(sides, withLf), before: withLf(original.before), after: withLf(original.after) },
    restore: (text) => bom + text.replaceAll('\n', ending),
  };
}
