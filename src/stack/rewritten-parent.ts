/** A branch no longer has commits that another still stands on. Is it that one's parent, and which commits can go? */
import { firstParentLine } from '../model/graph.ts';
import type { Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { BranchLog, PastTip } from './branch-log.ts';
import type { BranchLogs } from './branch-logs.ts';
import { holdsChange } from './changes.ts';
import { copiesAmong, findCounterparts, omittedPaths, type Replacements } from './replacements.ts';
import type { BranchGraph, StackBranch } from './branch-graph.ts';
import type { ParentDoubt, ParentEvidence, ParentLink } from './parent-link.ts';

export interface ParentRewrite {
  child: StackBranch;
  parent: StackBranch;
  /** The parent's old tip, which the child has. */
  fork: Oid;
  /** The child's commits up to there that the parent has lost, parents first. */
  oldCommits: Oid[];
  /** The parent's tips since, newest first. */
  laterTips: readonly PastTip[];
  /** Set where the child was started from the parent, or tracks it. */
  stated: ParentEvidence | undefined;
}

interface Verdict {
  link?: ParentLink;
  doubt?: ParentDoubt;
}

export async function wasAnyMadeOnChild(
  ws: Workspace,
  child: BranchLog,
  parent: BranchLog,
  commits: readonly Oid[],
): Promise<boolean> {
  const isChilds = async (oid: Oid): Promise<boolean> =>
    child.madeExactly(oid) ||
    (!parent.madeExactly(oid) && (await child.made(ws, oid)) && !(await parent.made(ws, oid)));
  const isStillChilds = async (oid: Oid): Promise<boolean> =>
    (await isChilds(oid)) && !(await child.handedOver(ws, oid, parent));
  return (await Promise.all(commits.map(isStillChilds))).includes(true);
}

/** Parents first. Once the base has merged the parent, only its reflog tells which they were. */
function newCommitsOf({ child, parent, laterTips }: ParentRewrite, log: BranchLog): Oid[] {
  if (parent.commits.length) return parent.commits.filter((oid) => !child.has(oid));
  return laterTips
    .map(({ oid }) => oid)
    .filter((oid) => log.madeExactly(oid))
    .reverse();
}

/** What a reset took from the parent was not amended away, and stays in the child unless a new commit stands for it. */
async function afterReset(
  ws: Workspace,
  { graph }: BranchGraph,
  rewrite: ParentRewrite,
  newCommits: Oid[],
): Promise<Verdict> {
  const { child, parent, fork, oldCommits, stated } = rewrite;
  const found = await findCounterparts(ws, { oldCommits, newCommits, newTip: parent.ref.oid, mayOmit: true });
  const replaced: Replacements = new Map(
    oldCommits.filter((oid) => found.has(oid)).map((oid) => [oid, found.get(oid)]),
  );
  const amount = oldCommits.length - replaced.size;
  const doubt: ParentDoubt | undefined = amount ? { child, parent, fork, reason: 'reset', amount } : undefined;

  const line = firstParentLine(graph, fork).filter(child.has);
  const lastShared = line[line.findLastIndex((oid) => !replaced.has(oid) && !parent.has(oid)) + 1];
  const boundaryCommit = replaced.size ? graph.get(line.at(-1) ?? fork)?.[0] : undefined;
  const newFork = lastShared ?? boundaryCommit;
  if (newFork === undefined) return { doubt };
  const omitted = await omittedPaths(ws, [...replaced.keys()], newCommits);
  return { doubt, link: { parent, fork: newFork, evidence: stated ?? 'reflog', replaced, omitted } };
}

export async function judgeRewrite(
  ws: Workspace,
  branchGraph: BranchGraph,
  logs: BranchLogs,
  rewrite: ParentRewrite,
): Promise<Verdict> {
  const { child, parent, fork, oldCommits, laterTips, stated } = rewrite;
  const [childLog, parentLog] = [logs.of(child.ref), logs.of(parent.ref)];
  const newCommits = newCommitsOf(rewrite, parentLog);
  const doubting = (reason: ParentDoubt['reason']): Verdict => ({ doubt: { child, parent, fork, reason } });
  const replacingAll = async (evidence: ParentEvidence): Promise<Verdict> => {
    const copies = await copiesAmong(ws, oldCommits, newCommits);
    return { link: { parent, fork, evidence, replaced: new Map(oldCommits.map((oid) => [oid, copies.get(oid)])) } };
  };

  const ownership = parentLog.ownership(fork);
  if (ownership === 'borrowed' && parentLog.isFromALocalTip && !stated) return {};
  if (await wasAnyMadeOnChild(ws, childLog, parentLog, oldCommits)) return doubting('made on the child');

  const isRecorded = childLog.creation !== undefined && parentLog.hasReflog;
  // A branch that was merely put on these commits may be a copy of the child's lower part.
  const wasPutThere = ownership === 'borrowed' && parentLog.creation !== undefined;
  if (!stated && ownership !== 'own' && (!isRecorded || wasPutThere)) {
    const from = branchGraph.graph.get(oldCommits[0] ?? fork)?.[0] ?? null;
    const isHarmless =
      (isRecorded || !parentLog.hasReflog) && (await holdsChange(ws, parent.ref.oid, { from, to: fork }));
    if (!isHarmless) return doubting(wasPutThere ? 'made elsewhere' : 'no reflog');
    return replacingAll(parentLog.hasReflog ? 'reflog' : 'log');
  }
  const wasReset = laterTips.some(({ movement }) => movement === 'reset');
  return wasReset ? afterReset(ws, branchGraph, rewrite, newCommits) : replacingAll(stated ?? 'reflog');
}
