import { Stacks } from '../../../src/app/queries/wizard.ts';
import { shortOid, type CommitSummary, type Oid } from '../../../src/model/objects.ts';
import type { Shell } from '../../shell/shell.ts';
import type { MenuItem } from '../../widgets/menu.tsx';

/** Commits to choose from, each with the branch that it is on. */
export async function commitItems(
  { actionSession }: Shell,
  commits: readonly CommitSummary[],
): Promise<MenuItem<Oid>[]> {
  const { branches } = await Stacks.read(actionSession);
  const branchOf = new Map(branches.flatMap(({ name, commits: own }) => own.map(({ oid }) => [oid, name] as const)));
  return commits.map(({ oid, subject }) => ({
    label: `${shortOid(oid)} ${subject}`,
    note: branchOf.get(oid),
    value: oid,
  }));
}
