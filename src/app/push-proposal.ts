/** Which branches a push sends, where, and why it leaves the others. */
import { isAncestor } from '../git/history.ts';
import { ReplantError } from '../model/errors.ts';
import { shortRefName } from '../model/refs.ts';
import { refuseUnfinished } from '../transaction/guards.ts';
import { doubtWarnings } from '../plan/parent-doubts.ts';
import { branchesToRestack } from '../plan/plan-restack.ts';
import { planSync } from '../plan/plan-sync.ts';
import { leasedPush, type Push } from '../remote/push.ts';
import type { StackBranch } from '../stack/branch-graph.ts';
import { counterpart, pushTarget, type PushTarget } from '../stack/remotes.ts';
import type { Survey } from '../stack/survey.ts';
import { listed } from '../text/display.ts';
import type { Session } from './session.ts';
import { localBranches, surveyOf } from './queries/survey.ts';

export interface PushRequest {
  branches: string[];
  all?: boolean;
  except?: string[];
  verify?: boolean;
  /** Also creates the remote branches of those above the current one. */
  createsAll?: boolean;
}

/** `absent` has never been pushed, `gone` was deleted on the remote, and `behind` lacks only commits of the remote. */
export type PushFate = 'pushed' | 'same' | 'merged' | 'absent' | 'gone' | 'behind';

export interface ProposedBranch {
  stackBranch: StackBranch;
  target: PushTarget | undefined;
  fate: PushFate;
}

export interface PushProposal {
  survey: Survey;
  /** Parents come before their children. */
  branches: ProposedBranch[];
  pushes: Push[];
  warnings: string[];
}

const WHY_NOT_PUSHED: Partial<Record<PushFate, string>> = {
  merged: 'merged already',
  absent: 'not on the remote yet (name a branch to create it there)',
  behind: 'the remote is ahead ("git replant sync" takes its commits in)',
};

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

async function isAtOrBeneathHead({ ws }: Session, survey: Survey, branch: StackBranch): Promise<boolean> {
  const { currentBranch, headOid } = ws.refs;
  const { ref, commits } = branch;
  if (ref.name === currentBranch) return true;
  for (let at = survey.links.get(currentBranch ?? ''); at; at = survey.links.get(at.parent.ref.name))
    if (at.parent === branch) return true;
  return commits.length > 0 && headOid !== undefined && ref.oid !== headOid && isAncestor(ws.git, ref.oid, headOid);
}

function skipWarnings(branches: readonly ProposedBranch[]): string[] {
  return Object.entries(WHY_NOT_PUSHED).flatMap(([fate, why]) => {
    const names = branches.filter((each) => each.fate === fate).map((each) => shortRefName(each.stackBranch.ref.name));
    return names.length ? [`not pushed, because ${why}: ${listed(names)}`] : [];
  });
}

export async function proposePush(session: Session, request: PushRequest): Promise<PushProposal> {
  const { ws } = session;
  await refuseUnfinished(ws.repo);
  const survey = await surveyOf(session, request.except);
  const { chosen, named } = await chosenBranches(session, survey, request);
  const names = chosen.map(({ ref }) => ref.name);
  const synced = (await planSync(ws, survey, names, {}, session.watch)).stacks.flat();
  const merged = new Set(synced.flatMap((branch) => (branch.merged ? branch.stackBranch : [])));
  const pushes: Push[] = [];

  async function fateOf(branch: StackBranch): Promise<PushFate> {
    const { ref } = branch;
    if (merged.has(branch)) return 'merged';
    const onRemote = counterpart(ws, shortRefName(ref.name));
    const isWanted = request.createsAll || named.includes(ref.name);
    if (!onRemote && !isWanted && !(await isAtOrBeneathHead(session, survey, branch))) return 'absent';
    const push = await leasedPush(ws, survey, branch);
    if (!push) return onRemote?.oid === ref.oid ? 'same' : 'behind';
    pushes.push(push);
    return 'pushed';
  }

  const branches: ProposedBranch[] = [];
  for (const stackBranch of chosen) {
    const target = pushTarget(ws, shortRefName(stackBranch.ref.name));
    branches.push({ stackBranch, target, fate: await fateOf(stackBranch) });
  }
  const unmerged = synced.flatMap((branch) => (branch.merged ? [] : branch.stackBranch));
  const warnings = [...skipWarnings(branches), ...(await staleChildren(session, survey, unmerged))];
  return { survey, branches, pushes, warnings };
}
