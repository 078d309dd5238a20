/** Tests a claim that rests on the word of the forge or the user: that the word covers this commit, and this history. */
import { isAncestor } from '../git/history.ts';
import { shortOid, type Oid } from '../model/objects.ts';
import type { Statement } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { affectedPaths, applying, pathsChangedBy } from './applying.ts';

async function parentOf({ store }: Workspace, commit: Oid): Promise<Oid | null> {
  return (await store.commit(commit)).parents[0] ?? null;
}

/** Made in the other's place, the commit's change gives the other's tree. */
async function reproduces(ws: Workspace, commit: Oid, other: Oid): Promise<boolean> {
  const change = { from: await parentOf(ws, commit), to: commit };
  const { tree, conflicted } = await applying(ws, change, await parentOf(ws, other));
  return conflicted.length === 0 && tree === (await ws.store.treeOf(other));
}

async function covers(ws: Workspace, { head, from, heldAs }: Statement, commit: Oid): Promise<boolean> {
  if (!(await isAncestor(ws.git, heldAs, head))) return false;
  if (from !== undefined && (await isAncestor(ws.git, heldAs, from))) return false;
  return heldAs === commit || (await reproduces(ws, heldAs, commit)) || reproduces(ws, commit, heldAs);
}

async function isReverted(ws: Workspace, mergeCommit: Oid, base: Oid): Promise<boolean> {
  const before = await parentOf(ws, mergeCommit);
  if (before === null || (await ws.store.missing([before])).length) return false;
  const reversal = { from: mergeCommit, to: before };
  if ((await pathsChangedBy(ws, reversal)).length === 0) return false;
  return affectedPaths(await applying(ws, reversal, base)).length === 0;
}

/** Why the statements do not show that the commit has landed in `base`. Undefined where they do. */
export async function objectionToStatements(
  ws: Workspace,
  commit: Oid,
  statements: readonly Statement[],
  base: Oid,
): Promise<string | undefined> {
  let carried = commit;
  for (const statement of statements) {
    const { request, mergeCommit, head, heldAs, from } = statement;
    const name = request === undefined ? 'the branch that you stated to be merged' : `#${request}`;
    const facts = [head, heldAs, mergeCommit, from].filter((oid) => oid !== undefined);
    if ((await ws.store.missing(facts)).length) return `the commits of ${name} are not in this repository`;
    if (!(await covers(ws, statement, carried))) return `${name} did not hold ${shortOid(carried)}`;
    if (request === undefined) return undefined;
    if (mergeCommit === undefined) return `nothing says where ${name} was merged`;
    if (await isReverted(ws, mergeCommit, base)) return `the history beneath it lacks what ${name} changed`;
    carried = mergeCommit;
  }
  const hasLanded = await isAncestor(ws.store.expose([base]), carried, base);
  return hasLanded ? undefined : `${shortOid(carried)} is not part of the new history beneath it`;
}
