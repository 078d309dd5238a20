/** What one hunk may come to, likeliest first, with each text as it would stand in the file. */
import type { Sides } from '../../model/merge.ts';
import type { HunkRegion, MergeDocument } from '../model/merge-document.ts';
import { plainOf } from './line-endings.ts';
import type { Proposal } from './proposal.ts';
import { proposalsFor } from './rules.ts';
import { changedOne } from './token-merge.ts';
import { withoutWhitespace } from './words.ts';

const PICKS = ['onto', 'commit', 'both', 'both-reversed', 'neither'] as const;
const CONTEXT_BYTES = 4000;

function cleanTextAround({ regions }: MergeDocument, hunk: HunkRegion): { before: string; after: string } {
  const at = regions.findIndex((region) => region.kind === 'hunk' && region.id === hunk.id);
  const textAt = (n: number): string => {
    const region = regions[n];
    return region?.kind === 'clean' ? region.text : '';
  };
  return { before: textAt(at - 1).slice(-CONTEXT_BYTES), after: textAt(at + 1).slice(0, CONTEXT_BYTES) };
}

/** The final newline is merged like any other change. */
function withMergedEnd(document: MergeDocument, { id }: HunkRegion, text: string): string {
  const endingLike = (side: keyof Sides<string>): string => document.endingLike(side, id, text);
  return changedOne({ base: endingLike('base'), onto: endingLike('onto'), commit: endingLike('commit') });
}

export function rankedProposals(document: MergeDocument, hunk: HunkRegion, names: Sides<string>): Proposal[] {
  const picked = new Map(PICKS.map((pick) => [pick, document.withPicks([[hunk.id, pick]]).textOf(hunk)]));
  const plainPick = (pick: (typeof PICKS)[number], reason: string, likelihood: number): Proposal => ({
    text: picked.get(pick) ?? '',
    reason,
    likelihood,
  });
  const proposals = [
    plainPick('onto', `the lines of ${names.onto}`, 12),
    plainPick('commit', `the lines of ${names.commit}`, 11),
    plainPick('both', `the lines of ${names.onto}, then those of ${names.commit}`, 5),
  ];
  if (hunk.base !== undefined) {
    const isNewFile = document.source.stages.base === undefined;
    const plain = plainOf({ ...hunk, base: hunk.base, isNewFile, ...cleanTextAround(document, hunk) });
    for (const proposal of proposalsFor(plain.hunk, names)) {
      proposals.push({ ...proposal, text: withMergedEnd(document, hunk, plain.restore(proposal.text)) });
    }
  }
  proposals.sort((a, b) => b.likelihood - a.likelihood);

  const isSameButForSpacing = (a: Proposal, b: Proposal): boolean =>
    withoutWhitespace(a.text) === withoutWhitespace(b.text);
  // Of merges that differ only in spacing the likeliest is enough, but a plain side is always a choice of its own.
  const isSide = ({ text }: Proposal): boolean => text === picked.get('onto') || text === picked.get('commit');
  const repeats = (later: Proposal, earlier: Proposal): boolean =>
    isSide(later) ? later.text === earlier.text : isSameButForSpacing(later, earlier);
  return proposals
    .filter((proposal, n) => !proposals.slice(0, n).some((earlier) => repeats(proposal, earlier)))
    .map((proposal) => ({ ...proposal, pick: PICKS.find((pick) => picked.get(pick) === proposal.text) }));
}
