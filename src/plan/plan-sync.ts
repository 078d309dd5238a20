/** One plan that brings every stack onto its base. */
import { isAncestor, listCommits } from '../git/history.ts';
import { parseIdentity } from '../git/identity.ts';
import { reachable, type CommitGraph } from '../model/graph.ts';
import type { CommitSummary, Oid } from '../model/objects.ts';
import type { Move, Plan } from '../model/plan.ts';
import type { Watch } from '../model/progress.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import type { PlanOptions } from '../model/request.ts';
import { allCommits, baseTips, type Growth } from '../stack/forest.ts';
import { intakeOf, type Intake } from '../stack/intake.ts';
import { madeCommits } from '../stack/parents.ts';
import { heldBack } from '../stack/protected.ts';
import { counterpart } from '../stack/remotes.ts';
import type { Survey } from '../stack/survey.ts';
import { findUpstream } from '../stack/upstream.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { StackLayout } from './stack-layout.ts';
import { tooManyCommits } from './limits.ts';
import { listed } from '../text/display.ts';

export interface SyncBranch {
  growth: Growth;
  base: Ref | undefined;
  intake: Intake | undefined;
  /** It had commits of its own, and its base has them all. */
  merged: boolean;
  /** Why it stays where it is, if it does. */
  skipped?: 'others' | 'pointer' | 'no base';
}

export interface SyncPlan {
  plan: Plan;
  stacks: SyncBranch[][];
  /** Each commit that is already upstream. */
  upstream: ReadonlyMap<Oid, CommitSummary>;
}

async function fastForwards(ws: Workspace, survey: Survey, options: PlanOptions, warnings: string[]): Promise<Move[]> {
  const isHeld = heldBack(ws, options.except);
  const moves: Move[] = [];
  for (const {
    name,
    local,
    remotes: [remote],
  } of survey.forest.protection.lines) {
    if (!local || !remote || local.oid === remote.oid || isHeld(local.name)) continue;
    if (await isAncestor(ws.git, local.oid, remote.oid))
      moves.push({ ref: local.name, old: local.oid, to: { commit: remote.oid } });
    else if (!(await isAncestor(ws.git, remote.oid, local.oid))) {
      const theirs = shortRefName(remote.name);
      warnings.push(
        `${name} has commits that ${theirs} lacks, so it was not fast-forwarded. To rebase them: git replant --onto ${theirs} ${name}`,
      );
    }
  }
  return moves;
}

/** Tells a branch that was merged as it stood from one that never had a commit. */
async function wasMergedWhole(ws: Workspace, survey: Survey, { ref, base: line }: Growth, base: Ref): Promise<boolean> {
  if (madeCommits(survey.pasts.get(ref.name))) return true;
  if (ref.oid === base.oid) return false;
  const trunkLine = await listCommits(ws.git, { tips: [base.oid], excluded: [ref.oid], options: ['--first-parent'] });
  const lowest = trunkLine.at(-1);
  if (lowest && (await ws.store.commit(lowest)).parents[0] !== ref.oid) return true;
  const isPublished = counterpart(ws, shortRefName(ref.name))?.oid === ref.oid;
  return isPublished && line?.local !== undefined && !(await isAncestor(ws.git, ref.oid, line.local.oid));
}

/** The branches in which other people wrote every commit. */
async function writtenByOthers(ws: Workspace, growths: readonly Growth[]): Promise<Set<Growth>> {
  const emails = [
    ws.git.env.GIT_AUTHOR_EMAIL,
    ws.repo.config.get('author.email'),
    ws.repo.config.get('user.email'),
  ].flatMap((email) => email?.toLowerCase() ?? []);
  if (emails.length === 0) return new Set();
  const own = new Set<Oid>();
  await Promise.all(
    [...allCommits(growths)].map(async (oid) => {
      if (emails.includes(parseIdentity((await ws.store.commit(oid)).author).email.toLowerCase())) own.add(oid);
    }),
  );
  return new Set(growths.filter(({ commits }) => commits.length && !commits.some((oid) => own.has(oid))));
}

function commitsOf(survey: Survey, { growth, intake }: Pick<SyncBranch, 'growth' | 'intake'>): readonly Oid[] {
  if (!intake) return growth.commits;
  const { graph } = survey.forest;
  const beneath = reachable(graph, baseTips(growth));
  return [...reachable(graph, [growth.ref.oid, intake.remote.oid])].filter((oid) => !beneath.has(oid));
}

async function upstreamOf(
  ws: Workspace,
  survey: Survey,
  branches: readonly SyncBranch[],
  warnings: string[],
  watch: Watch,
): Promise<Map<Oid, Map<Oid, CommitSummary>>> {
  const found = new Map<Oid, Map<Oid, CommitSummary>>();
  for (const base of new Set(branches.flatMap((branch) => branch.base?.oid ?? []))) {
    const onBase = branches.filter((branch) => branch.base?.oid === base);
    const commits = allCommits(onBase.map(({ growth }) => growth));
    for (const branch of onBase.filter(({ intake }) => intake))
      for (const oid of commitsOf(survey, branch)) commits.add(oid);
    const graph: CommitGraph = new Map([...survey.forest.graph].filter(([commit]) => commits.has(commit)));
    const upstream = await findUpstream(ws, graph, base, watch);
    warnings.push(...upstream.warnings);
    found.set(base, upstream.matches);
  }
  return found;
}

function isWithinLimit(ws: Workspace, stack: readonly Growth[], warnings: string[]): boolean {
  const refusal = tooManyCommits(ws, allCommits(stack).size);
  if (refusal)
    warnings.push(
      `${listed(stack.map(({ ref }) => shortRefName(ref.name)))}: left alone, because ${refusal.message} (replant.maxCommits)`,
    );
  return !refusal;
}

/** `named` limits it to the stacks of those branches, by their full names. */
export async function planSync(
  ws: Workspace,
  survey: Survey,
  named: readonly string[],
  options: PlanOptions,
  watch: Watch,
): Promise<SyncPlan> {
  const warnings: string[] = [];
  const moves = await fastForwards(ws, survey, options, warnings);
  const chosen = survey.stacks
    .filter((stack) => !named.length || stack.some(({ ref }) => named.includes(ref.name)))
    .filter((stack) => isWithinLimit(ws, stack, warnings));
  const branches = new Map<Growth, SyncBranch>();
  for (const growth of chosen.flat()) {
    const remote = counterpart(ws, shortRefName(growth.ref.name));
    const intake = remote && (await intakeOf(ws, growth, remote, survey.known(growth)));
    branches.set(growth, { growth, base: await survey.baseOf(growth), intake, merged: false });
  }
  const upstreams = options.reapplyCherryPicks
    ? undefined
    : await upstreamOf(ws, survey, [...branches.values()], warnings, watch);

  const others = await writtenByOthers(ws, chosen.flat());
  const layout = new StackLayout(survey);
  for (const branch of branches.values()) {
    const { growth, base, intake } = branch;
    const { name, oid } = growth.ref;
    const upstream = base && upstreams?.get(base.oid);
    const commits = commitsOf(survey, branch);
    const isWanted = named.includes(name);
    const isGone = (commit: Oid): boolean => upstream?.has(commit) ?? false;
    branch.merged =
      base !== undefined && (commits.length ? commits.every(isGone) : await wasMergedWhole(ws, survey, growth, base));
    if (!base) branch.skipped = 'no base';
    else if (!commits.length && !branch.merged && !isWanted && name !== ws.refs.currentBranch)
      branch.skipped = 'pointer';
    else if (!isWanted && others.has(growth)) branch.skipped = 'others';

    if (branch.skipped && !branch.merged) layout.pin(growth);
    else {
      const stretches = intake && 'stretches' in intake ? intake.stretches : undefined;
      layout.place(growth, { base: base && { name: shortRefName(base.name), oid: base.oid }, stretches, upstream });
    }
    const to = layout.ends.get(growth);
    if (to && !branch.skipped) moves.push({ ref: name, old: oid, to });
  }
  const base = [...branches.values()].find((branch) => branch.base)?.base;
  return {
    plan: {
      mode: 'onto',
      target: base ? { name: shortRefName(base.name), oid: base.oid } : { name: 'nothing', oid: ws.store.beforeRoot },
      steps: await layout.list.withSubjects(ws.store),
      moves,
      empty: options.empty ?? 'drop',
      strategyOptions: options.strategyOptions ?? [],
      warnings,
    },
    stacks: chosen.map((stack) => stack.flatMap((growth) => branches.get(growth) ?? [])),
    upstream: new Map([...(upstreams?.values() ?? [])].flatMap((matches) => [...matches])),
  };
}
