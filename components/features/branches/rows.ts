import fuzzysort from 'fuzzysort';
import type { BranchStatus } from '../../../src/model/report.ts';
import { branchTree } from '../../../src/present/report-lines.ts';
import type { Symbols } from '../../../src/text/symbols.ts';

export interface BranchRow {
  branch: BranchStatus;
  lead: string;
  /** The base that it is the first branch of. */
  heading?: string;
}

export function branchRows(branches: readonly BranchStatus[], symbols: Symbols): BranchRow[] {
  const tree = branchTree(branches, symbols);
  return tree.flatMap((row, n): BranchRow[] => {
    if (!('branch' in row)) return [];
    const above = tree[n - 1];
    return [{ ...row, heading: above && 'base' in above ? (above.base ?? 'no base') : undefined }];
  });
}

export function matchingBranches(rows: readonly BranchRow[], query: string): BranchRow[] {
  return fuzzysort
    .go(query, rows, { key: (row) => row.branch.name, limit: 0, threshold: 0 })
    .map(({ obj }) => ({ branch: obj.branch, lead: '' }));
}
