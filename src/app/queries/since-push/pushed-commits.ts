/** Which commits of a pushed tip were the branch's own, and which belonged to what it stood on at the time. */
import { readGraph } from '../../../git/history.ts';
import { appendAll } from '../../../model/lists.ts';
import { parentsFirst, reachable, type CommitGraph } from '../../../model/graph.ts';
import type { Oid } from '../../../model/objects.ts';
import { REMOTE_PREFIX, shortRefName } from '../../../model/refs.ts';
import { baseTips, type StackBranch } from '../../../stack/branch-graph.ts';
import { authorAndSubject } from '../../../stack/branch-log.ts';
import { copiesAmong } from '../../../stack/replacements.ts';
import type { Survey } from '../../../stack/survey.ts';
import { findUpstream } from '../../../stack/upstream.ts';
import { OperationLog } from '../../../storage/operation-log.ts';
import type { Workspace } from '../../../workspace/workspace.ts';

const MOST_OPERATIONS_READ = 200;

export interface PushedCommits {
  /** Those above what it stood on, parents first. */
  above: Oid[];
  /** Today's version of each that the branch still has, by author and subject. */
  copies: Map<Oid, Oid>;
  /** Made on the branch, and now part of its base or of a branch beneath. */
  handedDown: Set<Oid>;
  /** The work of other branches. */
  foreign: Set<Oid>;
}

/** The tips that branches had before an operation moved them, for branches that have been deleted since. */
function tipsOfDeletedBranches(ws: Workspace, formerNames: readonly string[]): Oid[] {
  const tips: Oid[] = [];
  let read = 0;
  for (const { refs } of new OperationLog(ws.repo).entries(() => undefined)) {
    const gone = refs.filter(({ ref }) => !ws.refs.get(ref) && !formerNames.includes(shortRefName(ref)));
    appendAll(
      tips,
      gone.flatMap((update) => [update.old ?? [], update.new ?? []].flat()),
    );
    if (++read >= MOST_OPERATIONS_READ) break;
  }
  return tips;
}

/** The commits among these at which other branches stand or once stood, with work of their own. */
function tipsOfOthers(ws: Workspace, survey: Survey, { ref }: StackBranch, commits: readonly Oid[]): Set<Oid> {
  const { logs, links, remoteBases } = survey;
  const candidates = new Set(commits);
  const parent = links.get(ref.name)?.parent.ref.name;
  const local = ws.refs.branches.flatMap((other) => {
    if (other.name === ref.name) return [];
    const log = logs.of(other);
    const wanted = other.name === parent ? ['own', 'unknown'] : ['own'];
    return log.tips.map(({ oid }) => oid).filter((oid) => candidates.has(oid) && wanted.includes(log.ownership(oid)));
  });
  const tips = [
    ...local,
    ...ws.refs.under(REMOTE_PREFIX).map(({ oid }) => oid),
    ...(remoteBases.get(ref.name)?.replaced ?? []),
    ...tipsOfDeletedBranches(ws, logs.of(ref).names),
  ];
  return new Set(tips.filter((oid) => candidates.has(oid)));
}

async function foreignAmong(
  ws: Workspace,
  survey: Survey,
  branch: StackBranch,
  { commits, pushed }: { commits: readonly Oid[]; pushed: Oid },
): Promise<Oid[]> {
  if (commits.length === 0) return [];
  const log = survey.logs.of(branch.ref);
  const tips = tipsOfOthers(ws, survey, branch, commits);
  const start = log.isFromItsRemote ? undefined : log.creation?.oid;
  const isStartKept = start !== undefined && (await ws.store.missing([start])).length === 0;
  const startKey = isStartKept ? await authorAndSubject(ws, start) : undefined;
  const foreign: Oid[] = [];
  for (const oid of commits) {
    const isTip = oid !== pushed && (tips.has(oid) || (await authorAndSubject(ws, oid)) === startKey);
    if (isTip) foreign.push(oid);
  }
  return foreign;
}

async function heldByBase(ws: Workspace, survey: Survey, branch: StackBranch, graph: CommitGraph): Promise<Set<Oid>> {
  const base = await survey.baseOf(branch);
  return new Set(base ? (await findUpstream(ws, graph, base.oid)).matches.keys() : []);
}

export async function pushedCommits(
  ws: Workspace,
  survey: Survey,
  branch: StackBranch,
  pushed: Oid,
): Promise<PushedCommits> {
  const graph = await readGraph(ws.git, { tips: [pushed], excluded: baseTips(branch) });
  const all = parentsFirst(graph, [pushed]);
  const today = parentsFirst(survey.branchGraph.graph, [branch.ref.oid], branch.has);
  const versions = await copiesAmong(
    ws,
    all.filter((oid) => !branch.has(oid)),
    today.filter((oid) => !graph.has(oid)),
  );
  for (const oid of all.filter(branch.has)) versions.set(oid, oid);
  const own = new Set(survey.ownCommits(branch));
  const copies = new Map([...versions].filter(([, copy]) => own.has(copy)));

  const others = all.filter((oid) => !copies.has(oid));
  const isAnyMissing = others.some((oid) => !versions.has(oid));
  const upstream = isAnyMissing ? await heldByBase(ws, survey, branch, graph) : new Set<Oid>();
  const beneathToday = others.filter((oid) => versions.has(oid) || upstream.has(oid));
  const log = survey.logs.of(branch.ref);
  const made = new Set<Oid>();
  for (const oid of others) if (await log.made(ws, oid)) made.add(oid);
  const borrowed = others.filter((oid) => !made.has(oid));
  const foreign = new Set([
    ...beneathToday.filter((oid) => !made.has(oid)),
    ...(await foreignAmong(ws, survey, branch, { commits: borrowed, pushed })),
  ]);
  const handedDown = new Set(beneathToday.filter((oid) => made.has(oid)));

  // What it stood on ends beneath the first commit that it still has, or has dropped.
  const onOwnWork = new Set<Oid>();
  for (const oid of all) {
    const isOwnWork = copies.has(oid) || (made.has(oid) && !handedDown.has(oid));
    if (isOwnWork || graph.get(oid)?.some((parent) => onOwnWork.has(parent))) onOwnWork.add(oid);
  }
  const stoodOn = reachable(
    graph,
    [...foreign, ...handedDown].filter((oid) => !onOwnWork.has(oid)),
  );
  return { above: all.filter((oid) => !stoodOn.has(oid)), copies, handedDown, foreign };
}
