/** The order of the branches in `status`, and the lines that join them. */
import { groupedBy } from '../model/lists.ts';
import type { BranchStatus } from '../model/report.ts';
import type { Symbols } from '../text/symbols.ts';

interface BranchRow {
  branch: BranchStatus;
  /** Goes before its name. */
  lead: string;
  /** Goes before the lines about it. */
  indent: string;
}

/** Each base with the branches on it, depth first. It does not recurse, since a stack may be thousands tall. */
export function branchTree(
  branches: readonly BranchStatus[],
  { vertical, horizontal, upRight, teeRight }: Symbols,
): ({ base: string | null } | BranchRow)[] {
  const children = groupedBy(branches, ({ parent }) => parent);
  const rows: ReturnType<typeof branchTree> = [];
  for (const [base, roots] of groupedBy(children.get(null) ?? [], (root) => root.base)) {
    rows.push({ base });
    const pending = roots.toReversed().map((branch, n) => ({ branch, margin: '', isLast: n === 0 }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { branch, margin, isLast } = next;
      const above = children.get(branch.name) ?? [];
      const trail = `${margin}${isLast ? ' ' : vertical} `;
      const lead = `${margin}${isLast ? upRight : teeRight}${horizontal}`;
      rows.push({ branch, lead, indent: `${trail}${above.length ? vertical : ' '} ` });
      for (const [n, child] of above.toReversed().entries())
        pending.push({ branch: child, margin: trail, isLast: n === 0 });
    }
  }
  return rows;
}
