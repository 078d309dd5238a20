/** The checks ask git's merge one question: what would this change still do to that commit? */
import { changedPaths } from '../git/objects/trees.ts';
import { pathsOf, type Oid } from '../model/objects.ts';
import type { CommitRange } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface Application {
  tree: Oid;
  /** The paths that it changes cleanly. */
  changed: string[];
  conflicted: string[];
}

export async function applying(ws: Workspace, { from, to }: CommitRange, onto: Oid | null): Promise<Application> {
  const { store } = ws;
  const trees = { base: await store.treeOf(from), onto: await store.treeOf(onto), commit: await store.treeOf(to) };
  const { tree, stages, notes } = await ws.merger().trees(trees);
  const named = notes.filter(({ type }) => type.startsWith('CONFLICT')).flatMap(({ paths }) => paths);
  const conflicted = new Set([...pathsOf(stages), ...named]);
  const changed = (await changedPaths(store, trees.onto, tree)).filter((path) => !conflicted.has(path));
  return { tree, changed, conflicted: [...conflicted] };
}

/** Empty where the commit has the change already. */
export function affectedPaths({ changed, conflicted }: Application): string[] {
  return [...changed, ...conflicted];
}

export async function pathsChangedBy({ store }: Workspace, { from, to }: CommitRange): Promise<string[]> {
  return changedPaths(store, await store.treeOf(from), await store.treeOf(to));
}
