/** What a reset of single paths is about: its tree, and the paths that its pathspecs choose. */
import { stagedPathsMatching, unknownPathspec } from '../../git/pathspecs.ts';
import type { Git } from '../../git/process.ts';
import { findTree } from '../../git/revisions.ts';
import { describeCommit, type Oid } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Session } from '../session.ts';

const MOST_CHECKED = 20;

export interface PathSource {
  /** The commit, or the tree where there is no commit. */
  oid: Oid;
  tree: Oid;
  description: string;
}

/** Pathspecs count from the directory that the command was started in. */
function gitWhereStarted({ repo }: Workspace): Git {
  return repo.git.with({}, repo.startedIn);
}

async function isInIndex(ws: Workspace, pathspec: string): Promise<boolean> {
  return (await stagedPathsMatching(gitWhereStarted(ws), ws.store.emptyTree, [pathspec])).length > 0;
}

/** Whether a word with no "--" before it names tracked files, and no revision. */
export async function isOnlyAPath({ ws }: Session, word: string): Promise<boolean> {
  if (word === '' || ws.repo.here.root === undefined || (await findTree(ws.git, word))) return false;
  return isInIndex(ws, word);
}

/** Whether a word names a revision, and no file of the index or of HEAD. */
export async function isOnlyARevision({ ws }: Session, word: string): Promise<boolean> {
  if (word === '' || !(await findTree(ws.git, word))) return false;
  if (ws.repo.here.root === undefined) return true;
  const head = await ws.store.treeOf(ws.refs.headOid ?? null);
  const isInHead = (await stagedPathsMatching(gitWhereStarted(ws), head, [word])).length > 0;
  return !isInHead && !(await isInIndex(ws, word));
}

/** As in git, paths may come from any tree, and HEAD is the empty tree before the first commit. */
export async function pathSource(ws: Workspace, name: string): Promise<PathSource> {
  const { store } = ws;
  if (name === 'HEAD' && ws.refs.headOid === undefined)
    return { oid: store.emptyTree, tree: store.emptyTree, description: 'the empty tree' };
  try {
    const { oid } = await ws.resolve(name);
    return { oid, tree: await store.treeOf(oid), description: describeCommit(await store.summary(oid)) };
  } catch (error) {
    const tree = await findTree(ws.git, name);
    if (tree === undefined) throw error;
    return { oid: tree, tree, description: name };
  }
}

/** git passes over a pathspec that matches nothing. Here it gets a warning, since it is likely to be mistyped. */
export async function choosePaths(
  ws: Workspace,
  tree: Oid,
  pathspecs: readonly string[],
): Promise<{ chosen: string[]; warnings: string[] }> {
  const git = gitWhereStarted(ws);
  const chosen = await stagedPathsMatching(git, tree, pathspecs);
  const warnings: string[] = [];
  // A shell's wildcard can give thousands of pathspecs, and each check starts a git.
  for (const pathspec of pathspecs.slice(0, MOST_CHECKED)) {
    const isAbsent = await unknownPathspec(git, { before: tree, after: tree }, ws.store.emptyTree, [pathspec]);
    if (isAbsent !== undefined && !(await isInIndex(ws, pathspec)))
      warnings.push(`"${pathspec}" matches no tracked file. Paths count from the current directory.`);
  }
  return { chosen, warnings };
}
