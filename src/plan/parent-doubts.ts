/** Where it is unclear what a branch stands on, its commits stay, and a warning says which command settles it. */
import { describeCommit } from '../model/objects.ts';
import type { StepResult, StepResults } from '../model/outcome.ts';
import type { Plan } from '../model/plan.ts';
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

export async function doubtWarnings(
  ws: Workspace,
  survey: Survey,
  branches: readonly StackBranch[],
): Promise<string[]> {
  const wanted = new Set(branches);
  const doubts = (await survey.doubts()).filter(({ child }) => wanted.has(child));
  const warnings = doubts.map(async (doubt) => {
    const { parent, fork } = doubt;
    const children = doubts.filter(
      (each) => each.parent === parent && each.fork === fork && each.reason === doubt.reason,
    );
    const above = survey.topics.filter((topic) =>
      children.some(({ child }) => child === topic || topic.has(child.ref.oid)),
    );
    const words = ['--onto', ws.refs.spell(parent.ref.name), `^${fork.slice(0, ID_LENGTH)}`];
    const command = shellLine(['git', 'replant', ...words, ...above.map(({ ref }) => ws.refs.spell(ref.name))]);
    const names = listed(children.map(({ child }) => shortRefName(child.ref.name)));
    const commit = describeCommit(await ws.store.summary(fork));
    return `${explanation(doubt, names, shortRefName(parent.ref.name), commit)}: ${command}`;
  });
  return [...new Set(await Promise.all(warnings))];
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

const ID_IN_COMMAND = new RegExp(`(?<= '\\^)[0-9a-f]{${ID_LENGTH}}(?=' )`);

function resultInQuestion(warning: string, { steps }: Plan, results: StepResults): StepResult | undefined {
  const id = ID_IN_COMMAND.exec(warning)?.[0];
  const step = id && steps.find(({ commit }) => commit.startsWith(id));
  return step ? results.get(step.id) : undefined;
}

/** The commit that the warning says stays has proved to be merged. */
export function isSettled(warning: string, plan: Plan, results: StepResults): boolean {
  const result = resultInQuestion(warning, plan, results)?.result;
  return result === 'upstream' || result === 'empty';
}

/** The warning's command names the commit in question. Once that has been replayed, only its new id serves. */
export function withReplayedId(warning: string, plan: Plan, results: StepResults): string {
  const replayed = resultInQuestion(warning, plan, results)?.at;
  return replayed ? warning.replace(ID_IN_COMMAND, replayed.slice(0, ID_LENGTH)) : warning;
}
