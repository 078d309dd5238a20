import { isAncestor } from '../../git/history.ts';
import type { Effect } from '../../model/effects.ts';
import { ReplantError } from '../../model/errors.ts';
import { shortRefName } from '../../model/refs.ts';
import { refReport, type ChangeReport } from '../../model/report.ts';
import { execute } from '../../transaction/executor.ts';
import { refuseUnfinished } from '../../transaction/guards.ts';
import { reflogMessage } from '../../transaction/reflog-messages.ts';
import { doubtWarnings } from '../../plan/parent-doubts.ts';
import { branchesToRestack } from '../../plan/plan-restack.ts';
import { planSync } from '../../plan/plan-sync.ts';
import { leasedPush, pushBranches, type Push } from '../../remote/push.ts';
import type { StackBranch } from '../../stack/branch-graph.ts';
import { counterpart } from '../../stack/remotes.ts';
import type { Survey } from '../../stack/survey.ts';
import { listed } from '../../text/display.ts';
import { branchNames } from '../reports/replay-reports.ts';
import { movesARef, type Prepared } from '../prepared.ts';
import type { Session } from '../session.ts';
import { localBranches, surveyOf } from '../queries/survey.ts';

export interface PushRequest {
  branches: string[];
  all?: boolean;
  except?: string[];
  verify?: boolean;
}

interface PushProposal {
  pushes: Push[];
  warnings: string[];
}

async function chosenBranches(
  session: Session,
  survey: Survey,
  { branches, all }: PushRequest,
): Promise<{ chosen: StackBranch[]; named: string[] }> {
  const { currentBranch } = session.ws.refs;
  const named = await localBranches(session, branches);
  const starts = named.length ? named : currentBranch ? [currentBranch] : [];
  const guarded = starts.find((ref) => survey.branchGraph.protection.covers(ref));
  if (guarded && !all) {
    throw new ReplantError(
      `${shortRefName(guarded)} is protected, and is never pushed from here`,
      'Name the branches to push, or use "git push" for this one.',
    );
  }
  if (!all && starts.length === 0)
    throw new ReplantError(
      'HEAD is detached, so there is no current stack',
      'Name the branches to push, or pass --all.',
    );
  if (named.length)
    return { chosen: [...survey.topics, ...survey.held].filter(({ ref }) => named.includes(ref.name)), named };
  return {
    chosen: all
      ? survey.topics
      : (survey.stacks.find((stack) => stack.some(({ ref }) => starts.includes(ref.name))) ?? []),
    named,
  };
}

/** A child that stands on its parent's old commits shows those as its own on a forge. */
async function staleChildren({ ws }: Session, survey: Survey, branches: readonly StackBranch[]): Promise<string[]> {
  const offParent = branchesToRestack(survey);
  const names = branches.filter((branch) => offParent.has(branch)).map(({ ref }) => shortRefName(ref.name));
  const warning = `not on the tip of the branch beneath: ${listed(names)}. Run "git replant restack", then push again`;
  return [...(names.length ? [warning] : []), ...(await doubtWarnings(ws, survey, branches))];
}

async function proposePush(session: Session, request: PushRequest): Promise<PushProposal> {
  const { ws } = session;
  await refuseUnfinished(ws.repo);
  const survey = await surveyOf(session, request.except);
  const { chosen, named } = await chosenBranches(session, survey, request);
  const { stacks } = await planSync(
    ws,
    survey,
    chosen.map(({ ref }) => ref.name),
    {},
    session.watch,
  );
  const merged = new Set(stacks.flat().flatMap((branch) => (branch.merged ? branch.stackBranch : [])));
  const left = { merged: [] as string[], absent: [] as string[], behind: [] as string[] };
  const pushes: Push[] = [];
  for (const branch of chosen) {
    const { ref, commits } = branch;
    const name = shortRefName(ref.name);
    const theirs = counterpart(ws, name);
    const { currentBranch, headOid } = ws.refs;
    const isBeneath = async (): Promise<boolean> => {
      for (let at = survey.links.get(currentBranch ?? ''); at; at = survey.links.get(at.parent.ref.name))
        if (at.parent === branch) return true;
      return commits.length > 0 && headOid !== undefined && ref.oid !== headOid && isAncestor(ws.git, ref.oid, headOid);
    };
    if (merged.has(branch)) left.merged.push(name);
    else if (!theirs && !named.includes(ref.name) && ref.name !== currentBranch && !(await isBeneath()))
      left.absent.push(name);
    else {
      const push = await leasedPush(ws, survey, branch);
      if (push) pushes.push(push);
      else if (theirs?.oid !== ref.oid) left.behind.push(name);
    }
  }
  const note = (names: string[], why: string): string[] =>
    names.length ? [`not pushed, ${why}: ${listed(names)}`] : [];
  return {
    pushes,
    warnings: [
      ...note(left.merged, 'because merged already'),
      ...note(left.absent, 'because not on the remote yet (name a branch to create it there)'),
      ...note(left.behind, 'because the remote is ahead ("git replant sync" takes its commits in)'),
      ...(await staleChildren(
        session,
        survey,
        stacks.flat().flatMap((branch) => (branch.merged ? [] : branch.stackBranch)),
      )),
    ],
  };
}

function pushReport({ pushes, warnings }: PushProposal, done: boolean): ChangeReport {
  const remotes = listed([...new Set(pushes.map(({ remote }) => remote))]);
  return {
    kind: 'change',
    outcome: done ? 'done' : 'forecast',
    summary: pushes.length
      ? `${done ? 'Pushed' : 'Would push'} ${branchNames(pushes)} to ${remotes}.`
      : 'Nothing to push.',
    refs: pushes.map(({ remote, ...update }) => ({ ...refReport(update), remote })),
    warnings,
  };
}

function performPush(session: Session, proposal: PushProposal, { verify = true }: PushRequest): Promise<ChangeReport> {
  const { ws, watch } = session;
  return session.locked(async () => {
    const sent: Push[] = [];
    for (const remote of new Set(proposal.pushes.map((push) => push.remote))) {
      const pushes = proposal.pushes.filter((push) => push.remote === remote);
      await ws.refresh();
      const moved = pushes.find((push) => ws.refs.get(push.ref)?.oid !== push.new);
      if (moved) throw new ReplantError(`${shortRefName(moved.ref)} has moved in the meantime`, 'Push again.');
      await pushBranches(ws, remote, pushes, verify, watch).catch((error: unknown) => {
        if (!sent.length || !(error instanceof ReplantError)) throw error;
        throw new ReplantError(`${error.message} (${branchNames(sent)} did go to another remote)`, error.hint);
      });
      sent.push(...pushes);
      const setting = (key: string, value: string): Effect => ({
        kind: 'setting',
        key,
        before: ws.repo.config.all(key),
        after: [value],
      });
      const first = pushes
        .filter(({ old }) => old === null)
        .flatMap(({ ref }) => [
          setting(`branch.${shortRefName(ref)}.remote`, remote),
          setting(`branch.${shortRefName(ref)}.merge`, ref),
        ]);
      if (first.length) await execute(ws, { title: reflogMessage('push'), first, refs: [], last: [], traceless: true });
    }
    await ws.refresh();
    return pushReport(proposal, true);
  });
}

export async function preparePush(session: Session, request: PushRequest): Promise<Prepared<ChangeReport>> {
  const proposal = await proposePush(session, request);
  return {
    title: 'Push',
    preview: () => Promise.resolve(pushReport(proposal, false)),
    apply: (applying) => performPush(applying, proposal, request),
    changesAnything: movesARef,
  };
}
