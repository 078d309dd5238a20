/** Pathspecs from the command line, matched against trees and the index. */
import type { Transition } from '../model/effects.ts';
import type { Oid } from '../model/objects.ts';
import { records } from '../text/bytes.ts';
import type { Git } from './process.ts';

const DIFF_TREE = ['diff-tree', '-r', '--no-renames', '--no-relative', '--ignore-submodules=none'];
const EXCLUSION = /^:(?:\/?[!^]|\((?:[^)]*,)?exclude[,)])/;

/** From the root, though the pathspecs count from where `git` runs. */
export async function changedPathsMatching(
  git: Git,
  { before, after }: Transition<Oid>,
  pathspecs: readonly string[],
): Promise<string[]> {
  return records(await git.run([...DIFF_TREE, '--name-only', '-z', before, after, '--', ...pathspecs]));
}

/** The first pathspec that matches no file of either tree. An exclusion does not have to match. */
export async function unknownPathspec(
  git: Git,
  { before, after }: Transition<Oid>,
  emptyTree: Oid,
  pathspecs: readonly string[],
): Promise<string | undefined> {
  const isIn = async (tree: Oid, pathspec: string): Promise<boolean> =>
    (await git.ask([...DIFF_TREE, '--quiet', emptyTree, tree, '--', pathspec])) === undefined;
  for (const pathspec of pathspecs) {
    if (!EXCLUSION.test(pathspec) && !(await isIn(after, pathspec)) && !(await isIn(before, pathspec))) return pathspec;
  }
  return undefined;
}

/** The paths at which the index differs from the tree, conflicts included. With no pathspec, all of them. */
export async function stagedPathsMatching(git: Git, tree: Oid, pathspecs: readonly string[]): Promise<string[]> {
  const options = ['--cached', '--no-renames', '--no-relative', '--ignore-submodules=none', '--name-only', '-z'];
  // Newer gits do not match a pathspec inside a directory that a sparse index holds as one entry.
  const config: Record<string, string> = pathspecs.length ? { 'index.sparse': 'false' } : {};
  return [...new Set(records(await git.run(['diff-index', ...options, tree, '--', ...pathspecs], { config })))];
}
