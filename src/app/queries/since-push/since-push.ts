/**
 * What a branch has changed since its last push. What was pushed is merged, in memory, onto what the branch stands on
 * today. Whatever the branch differs by from that is its own doing.
 */
import { treeDiff } from '../../../git/diffs.ts';
import { relabel } from '../../../merge/labels.ts';
import { pathsOf, type Oid } from '../../../model/objects.ts';
import { shortRefName } from '../../../model/refs.ts';
import type { SincePush } from '../../../model/since-push.ts';
import type { StackBranch } from '../../../stack/branch-graph.ts';
import { applyRange } from '../../../stack/changes.ts';
import type { Survey } from '../../../stack/survey.ts';
import type { Session } from '../../session.ts';
import { startOf } from '../branch-start.ts';
import { commitChanges } from './commit-changes.ts';
import { lastPush } from './last-push.ts';
import { pushedCommits, type PushedCommits } from './pushed-commits.ts';

const LABELS = { base: 'the base at the last push', onto: 'the base now', commit: 'the last push' };
const NOTHING_PUSHED: PushedCommits = { above: [], copies: new Map(), handedDown: new Set(), foreign: new Set() };

export async function changesSincePush({ ws }: Session, survey: Survey, branch: StackBranch): Promise<SincePush> {
  const { store } = ws;
  const tip = branch.ref.oid;
  const { pushed, unseen } = await lastPush(ws, survey, branch);
  const facts = { branch: shortRefName(branch.ref.name), pushed: pushed ?? null, tip, unseen };
  if (pushed === tip) return { ...facts, state: 'unchanged', commits: [], conflicts: [], patch: '' };

  const own = survey.ownCommits(branch);
  const start = await startOf(ws, tip, own);
  const patchFrom = async (tree: Oid): Promise<string> => treeDiff(store.expose([tree]), tree, await store.treeOf(tip));
  if (!pushed) {
    const commits = await commitChanges(ws, NOTHING_PUSHED, own);
    return { ...facts, state: 'new', commits, conflicts: [], patch: await patchFrom(await store.treeOf(start)) };
  }

  const then = await pushedCommits(ws, survey, branch, pushed);
  const range = { from: await startOf(ws, pushed, then.above), to: pushed };
  const merge = await relabel(store, await applyRange(ws, start, range), LABELS);
  const [commits, patch] = await Promise.all([commitChanges(ws, then, own), patchFrom(merge.tree)]);
  const conflicts = pathsOf(merge.stages);
  const isSame = commits.length === 0 && conflicts.length === 0 && patch === '';
  return { ...facts, state: isSame ? 'replayed' : 'changed', commits, conflicts, patch };
}
