/** Puts a part of a commit into a new commit beneath it. */
import { changedPathsMatching, unknownPathspec } from '../../git/pathspecs.ts';
import { shortOid, type Oid } from '../../model/objects.ts';
import { whyIndivisible } from '../../plan/edit/edits.ts';
import { changeAtPaths } from '../../replay/step-change.ts';
import { treesOf, withCommitSplit, type SplitMessages } from '../commit-parts.ts';
import type { PreparedPlan } from '../prepared-plan.ts';
import type { Session } from '../session.ts';
import { CommitEdit, type EditOptions } from './commit-edit.ts';

/** `paths` are pathspecs, from the current directory. `part` is the tree of the new commit. */
export type SplitRequest = ({ paths: readonly string[] } | { part: Oid }) & { messages?: SplitMessages };

async function treeWithPaths(session: Session, edit: CommitEdit, pathspecs: readonly string[]): Promise<Oid> {
  const { repo, store } = session.ws;
  const git = repo.git.with({}, repo.startedIn);
  const trees = await treesOf(session, edit.node);
  const hint = `"git show --stat ${shortOid(edit.commit.oid)}" lists its files. Paths count from the current directory.`;
  const unknown = await unknownPathspec(git, trees, store.emptyTree, pathspecs);
  if (unknown !== undefined) throw edit.refusal(`"${unknown}" matches none of its files`, hint);
  const paths = await changedPathsMatching(git, trees, pathspecs);
  if (paths.length === 0) throw edit.refusal('it changes nothing at those paths', hint);
  const { after } = await changeAtPaths(store, edit.node.step, paths);
  if (after !== trees.after) return after;
  throw edit.refusal(
    'those paths are all that it changes, so nothing would be left for the second commit',
    'Name fewer paths, or name none in a terminal to pick lines.',
  );
}

export async function prepareSplit(
  session: Session,
  commit: string,
  request: SplitRequest,
  options: EditOptions,
): Promise<PreparedPlan> {
  const edit = await CommitEdit.start(session, 'split', commit, options);
  const { draft, node } = edit;
  const obstacle = whyIndivisible(node);
  if (obstacle) throw edit.refusal(obstacle, 'Name one of the commits that it brought in.');
  const firstTree = 'paths' in request ? await treeWithPaths(session, edit, request.paths) : request.part;
  const { messages = {} } = request;
  const edited = await withCommitSplit(session, draft, node.id, { firstTree, messages, verify: options.verify });
  return edit.prepared(edited, 'Leave some of the change for each of the two commits.');
}
