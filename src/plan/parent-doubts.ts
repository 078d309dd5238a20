/** Where it is unclear what a branch stands on, its commits stay, and a warning says which command settles it. */
import { describeCommit } from '../model/objects.ts';
import type { StepResult, StepResults } from '../model/outcome.ts';
import type { Doubt, Plan } from '../model/plan.ts';
import { shortRefName } from '../model/refs.ts';
import type { StackBranch } from '../stack/branch-graph.ts';
import type { ParentDoubt, ParentLink } from '../stack/parent-link.ts';
import type { Survey } from '../stack/survey.ts';
import { listed } from '../text/display.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Long enough to stay unambiguous in a large repository. */
const ID_LENGTH = 12;

function explanation({ reason, amount = 1 }: ParentDoubt, children: string, parent: string, commit: string): string {
  switch (reason) {
    case 'reset':
      return amount === 1
        ? `a reset took ${commit} from ${parent}, and it stays in ${children}. If it should go there too`
        : `a reset took ${amount} commits up to ${commit} from ${parent}, and they stay in ${children}. If they should go there too`;
    case 'made elsewhere':
      return `${parent} was rewritten, but its old commits up to ${commit} were not made on it, so they stay in ${children}. To follow ${parent} instead`;
    case 'made on the child':
      return `${parent} was rewritten, but its old commits up to ${commit} were made on ${children}, so they stay there. To follow ${parent} instead`;
    case 'copies':
      return `the commits up to ${commit} in ${children} are copies of all that ${parent} has, and they stay. To stand on ${parent} instead`;
    case 'held back':
      return `${parent} has moved on from ${commit}, but it is held back, so nothing follows it. To move ${children} onto it`;
    case 'no reflog':
      return `no reflog tells whether ${commit} in ${children} is an old commit of ${parent}, so it stays. If it is`;
  }
}

export async function doubtsAbout(ws: Workspace, survey: Survey, branches: readonly StackBranch[]): Promise<Doubt[]> {
  const wanted = new Set(branches);
  const doubts = (await survey.doubts()).filter(({ child }) => wanted.has(child));
  const described = doubts.map(async (doubt): Promise<Doubt> => {
    const { parent, fork } = doubt;
    const children = doubts.filter(
      (each) => each.parent === parent && each.fork === fork && each.reason === doubt.reason,
    );
    const above = survey.topics.filter((topic) =>
      children.some(({ child }) => child === topic || topic.has(child.ref.oid)),
    );
    const names = listed(children.map(({ child }) => shortRefName(child.ref.name)));
    const commit = describeCommit(await ws.store.summary(fork));
    return {
      explanation: explanation(doubt, names, shortRefName(parent.ref.name), commit),
      commit: fork,
      parent: ws.refs.spell(parent.ref.name),
      branches: above.map(({ ref }) => ws.refs.spell(ref.name)),
    };
  });
  // Siblings share one doubt.
  const byWarning = new Map((await Promise.all(described)).map((doubt) => [doubtWarning(doubt), doubt]));
  return [...byWarning.values()];
}

export function doubtWarning({ explanation: text, commit, parent, branches }: Doubt): string {
  return `${text}: ${shellLine(['git', 'replant', '--onto', parent, `^${commit.slice(0, ID_LENGTH)}`, ...branches])}`;
}

export async function doubtWarnings(
  ws: Workspace,
  survey: Survey,
  branches: readonly StackBranch[],
): Promise<string[]> {
  return (await doubtsAbout(ws, survey, branches)).map(doubtWarning);
}

export function omissionWarning(
  child: StackBranch,
  { parent, replaced, omitted = [] }: ParentLink,
): string | undefined {
  const last = [...replaced.keys()].at(-1);
  if (!last || omitted.length === 0) return undefined;
  const [childName, parentName] = [shortRefName(child.ref.name), shortRefName(parent.ref.name)];
  return (
    `${parentName} was reset and committed anew without its change to ${listed(omitted)}, so that leaves ${childName} too. ` +
    `The old version is in ${last.slice(0, ID_LENGTH)}`
  );
}

/** The doubt that a warning of the plan was written from, once the step for its commit has run. */
function replayedDoubt(
  warning: string,
  { steps, doubts = [] }: Plan,
  results: StepResults,
): (StepResult & { doubt: Doubt }) | undefined {
  const doubt = doubts.find((each) => doubtWarning(each) === warning);
  const step = doubt && steps.find(({ commit }) => commit === doubt.commit);
  const result = step && results.get(step.id);
  return doubt && result && { ...result, doubt };
}

/** The commit that the warning says stays has proved to be merged. */
export function isSettled(warning: string, plan: Plan, results: StepResults): boolean {
  const result = replayedDoubt(warning, plan, results)?.result;
  return result === 'upstream' || result === 'empty';
}

/** The warning's command names the commit in question. Once that has been replayed, only its new id serves. */
export function withReplayedId(warning: string, plan: Plan, results: StepResults): string {
  const replayed = replayedDoubt(warning, plan, results);
  return replayed ? doubtWarning({ ...replayed.doubt, commit: replayed.at }) : warning;
}
