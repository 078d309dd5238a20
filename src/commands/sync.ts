/** Brings every stack onto its base. One that would conflict is left whole, and holds up no other. */
import { headOf, listWorktrees } from '../git/worktrees.ts';
import type { SettingChange } from '../model/effects.ts';
import { describeCommit, pathsOf } from '../model/objects.ts';
import type { Halt, Outcome } from '../model/outcome.ts';
import { stepsBeneath, type Plan } from '../model/plan.ts';
import { shortRefName } from '../model/refs.ts';
import { refReport, withWarnings, type LeftAside, type Report } from '../model/report.ts';
import type { PlanOptions, RunOptions } from '../model/request.ts';
import type { Extras } from '../operation/finish.ts';
import { claimedBranches, refuseUnfinished, type Claim } from '../operation/guards.ts';
import { planSync, type SyncBranch, type SyncPlan } from '../plan/plan-sync.ts';
import { fetchRemotes } from '../remote/fetch.ts';
import { forecast } from '../replay/replay.ts';
import type { Survey } from '../stack/survey.ts';
import { count, listed } from '../text/display.ts';
import { shellLine } from '../text/shell.ts';
import { edited, obstacleTo, perform, type Proposal } from './replay.ts';
import { commitReports, conflictsOf, forecastReport } from './reports.ts';
import type { Session } from './session.ts';
import { localBranches, surveyOf } from './survey.ts';

export interface SyncRequest extends PlanOptions {
  branches: string[];
  prune?: boolean;
  /** Stops at a conflict, in place of leaving its stack aside. */
  resolve?: boolean;
}

export interface SyncForecast extends SyncPlan {
  survey: Survey;
  outcome: Outcome;
  aside: Map<SyncBranch[], Pick<LeftAside, 'reason'> & Partial<LeftAside> & { halts: Halt[] }>;
}

export interface SyncProposal extends Proposal {
  whole: SyncForecast;
  leftAside: LeftAside[];
}

function namesOf(stack: readonly SyncBranch[]): string[] {
  return stack.map(({ growth }) => growth.ref.name);
}

function partOf(plan: Plan, keeps: (ref: string) => boolean): Plan {
  const moves = plan.moves.filter(({ ref }) => keeps(ref));
  return {
    ...plan,
    moves,
    steps: stepsBeneath(
      plan.steps,
      moves.map(({ to }) => to),
    ),
  };
}

function whyAside(
  plan: Plan,
  stack: SyncBranch[],
  outcome: Outcome,
  claims: readonly Claim[],
): ReturnType<SyncForecast['aside']['get']> {
  const refs = namesOf(stack.filter(({ skipped }) => !skipped));
  const torn = stack.find(({ intake, skipped }) => !skipped && intake && 'bothRewritten' in intake);
  if (torn?.intake) {
    const [mine, theirs] = [shortRefName(torn.growth.ref.name), shortRefName(torn.intake.remote.name)];
    return {
      reason: `${mine} and ${theirs} have both been rewritten`,
      command: shellLine(['git', 'range-diff', `${theirs}...${mine}`]),
      halts: [],
    };
  }
  const claim = claims.find(({ ref }) => refs.includes(ref));
  if (claim) return { reason: claim.refusal.message, halts: [] };
  const steps = new Set(partOf(plan, (ref) => refs.includes(ref)).steps);
  const halts = outcome.halts.filter(({ step }) => steps.has(step));
  const [first] = halts;
  if (!first) return undefined;
  const commit = describeCommit({ oid: first.step.commit, subject: first.step.subject });
  const where = first.merge.stages.length ? ` in ${listed(pathsOf(first.merge.stages), 3)}` : '';
  return { reason: first.reason === 'empty' ? `${commit} becomes empty` : `${commit} conflicts${where}`, halts };
}

export async function forecastSync(
  session: Session,
  request: SyncRequest,
  known?: Survey,
  watch = session.watch,
): Promise<SyncForecast> {
  const { ws } = session;
  const [named, survey, claims] = await Promise.all([
    localBranches(session, request.branches),
    known ?? surveyOf(session, request.except),
    claimedBranches(ws.repo),
  ]);
  const planned = await planSync(ws, survey, named, request, watch);
  const refusals = new Map<string, string>();
  const outcome = await forecast(ws, planned.plan, watch, {
    onRefusal: (step, { message }) => refusals.set(step.id, message),
  });
  const aside: SyncForecast['aside'] = new Map();
  for (const stack of planned.stacks) {
    const refused = refusals.size
      ? partOf(planned.plan, (ref) => namesOf(stack).includes(ref)).steps.find(({ id }) => refusals.has(id))
      : undefined;
    const why = refused
      ? { reason: refusals.get(refused.id) ?? '', halts: [] }
      : whyAside(planned.plan, stack, outcome, claims);
    if (why) aside.set(stack, why);
  }
  return { ...planned, survey, outcome, aside };
}

/** The plain command where that does the same; a stack that also needs a restack or new commits takes sync itself. */
function commandFor({ ws }: Session, { survey }: SyncForecast, stack: readonly SyncBranch[]): string {
  const moving = stack.filter(({ skipped }) => !skipped);
  const names = namesOf(moving).map((ref) => ws.refs.spell(ref));
  const [first] = moving;
  const isPlain = stack.every(({ growth, intake, skipped, base }) => {
    const footing = survey.footings.get(growth.ref.name);
    return (
      !intake &&
      !skipped &&
      base === first?.base &&
      growth.beneath.length === 1 &&
      (!footing || footing.fork === footing.parent.ref.oid)
    );
  });
  const words =
    isPlain && first?.base
      ? [
          '--onto',
          ws.refs.spell(first.base.name),
          ...(names.length > 1 ? [`^${ws.refs.spell(first.base.name)}`] : []),
          ...names,
        ]
      : ['sync', '--no-fetch', '--resolve', ...names.slice(0, 1)];
  return shellLine(['git', 'replant', ...words]);
}

async function pruning({ ws }: Session, branches: readonly SyncBranch[], warnings: string[]): Promise<Extras> {
  const heads = await Promise.all((await listWorktrees(ws.repo)).map((worktree) => headOf(ws.repo, worktree)));
  const checkedOut = new Set(heads.flatMap((head) => ('branch' in head ? head.branch : [])));
  const merged = branches.filter((branch) => branch.merged).map(({ growth }) => growth.ref);
  const [kept, gone] = [
    merged.filter(({ name }) => checkedOut.has(name)),
    merged.filter(({ name }) => !checkedOut.has(name)),
  ];
  if (kept.length)
    warnings.push(`${listed(kept.map(({ name }) => shortRefName(name)))}: merged, but checked out, so not deleted`);
  const settings = gone.flatMap(({ name }) => ws.repo.config.keysOf('branch', shortRefName(name)));
  return {
    deletions: gone.map(({ name, oid }) => ({ ref: name, old: oid, new: null })),
    settings: settings.map((key): SettingChange => ({ key, before: ws.repo.config.all(key), after: [] })),
  };
}

export async function fetchForSync(session: Session, { prune }: SyncRequest): Promise<void> {
  await refuseUnfinished(session.ws.repo);
  await fetchRemotes(session.ws, { prune }, session.watch);
}

export async function proposeSync(session: Session, request: SyncRequest): Promise<SyncProposal> {
  const whole = await forecastSync(session, request);
  const aside = [...whole.aside].filter(([, { halts }]) => !request.resolve || !halts.length);
  const staying = new Set(aside.flatMap(([stack]) => namesOf(stack)));
  const going = whole.stacks.flat().filter(({ growth }) => !staying.has(growth.ref.name));
  const warnings = [...whole.plan.warnings];
  const others = going.filter(({ skipped, merged }) => skipped === 'others' && !(merged && request.prune));
  if (others.length)
    warnings.push(
      `left alone, because other people wrote every commit: ${listed(namesOf(others).map(shortRefName))}. Name a branch to sync it`,
    );
  if (going.some(({ skipped }) => skipped === 'no base'))
    warnings.push('there is no trunk to sync with. Name it with "git config replant.trunk <branch>"');
  const extras = request.prune ? await pruning(session, going, warnings) : undefined;
  const deleted = new Set(extras?.deletions.map(({ ref }) => ref));
  const kept = partOf(whole.plan, (ref) => !staying.has(ref));
  const takesIn = going.flatMap(({ intake, skipped }) => (intake && !skipped ? intake.remote.oid : []));
  const plan = { ...kept, moves: kept.moves.filter(({ ref }) => !deleted.has(ref)), warnings, takesIn };
  const leftAside = aside.map(([stack, { reason, command }]) => ({
    branches: namesOf(stack).map(shortRefName),
    reason,
    command: command ?? commandFor(session, whole, stack),
  }));
  return { ...(await edited(session, { title: 'sync', plan, extras }, request)), whole, leftAside };
}

async function withLeftAside({ ws }: Session, report: Report, { whole, leftAside }: SyncProposal): Promise<Report> {
  if (leftAside.length === 0) return report;
  const names = new Set(leftAside.flatMap(({ branches }) => branches));
  const plan = partOf(whole.plan, (ref) => names.has(shortRefName(ref)));
  // A commit of a stack that stays was not replayed, however well that would have gone.
  const commits = commitReports(plan, whole.outcome.results, { real: false }).map((commit) =>
    report.outcome === 'forecast' || commit.result === 'conflict' ? commit : { ...commit, result: 'blocked' as const },
  );
  const moved = report.refs?.length ? report.summary.replace(', with no conflict', '') : 'No branch moved.';
  return {
    ...report,
    outcome: report.outcome === 'done' ? 'partial' : report.outcome,
    summary: `${moved} Left aside: ${count(leftAside.length, 'stack')}.`,
    needsAttention: true,
    commits: [...(report.commits ?? []), ...commits],
    conflicts: [
      ...(report.conflicts ?? []),
      ...(await conflictsOf(
        ws,
        whole.plan,
        whole.outcome.halts.filter(({ step }) => plan.steps.includes(step)),
      )),
    ],
    leftAside,
  };
}

export async function previewSync(session: Session, proposal: SyncProposal, options: RunOptions): Promise<Report> {
  const { plan, extras } = proposal;
  const outcome = await forecast(session.ws, plan);
  const report = await forecastReport(session.ws, plan, outcome);
  const refs = [...(report.refs ?? []), ...(extras?.deletions ?? []).map(refReport)];
  return withLeftAside(
    session,
    withWarnings({ ...report, refs }, await obstacleTo(session, proposal, options, outcome)),
    proposal,
  );
}

export async function performSync(session: Session, proposal: SyncProposal, options: RunOptions): Promise<Report> {
  return withLeftAside(session, await perform(session, proposal, options), proposal);
}
