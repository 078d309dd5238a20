/** The branches that a command names, as parts of their stacks. */
import type { RefSnapshot } from '../../git/refs.ts';
import { ReplantError } from '../../model/errors.ts';
import { BRANCH_PREFIX, isBranch, shortRefName, type Ref } from '../../model/refs.ts';
import type { StackBranch } from '../../stack/branch-graph.ts';
import type { Survey } from '../../stack/survey.ts';
import { shellLine } from '../../text/shell.ts';
import type { Session } from '../session.ts';
import { surveyOf } from './survey.ts';

const surveys = new WeakMap<RefSnapshot, Survey>();

/** One survey serves until the refs are read anew, so that many previews in a row stay quick. */
export async function currentSurvey(session: Session): Promise<Survey> {
  const { refs } = session.ws;
  const survey = surveys.get(refs) ?? (await surveyOf(session));
  surveys.set(refs, survey);
  return survey;
}

export async function localBranch({ ws }: Session, name: string): Promise<Ref> {
  const ref = ws.refs.get(BRANCH_PREFIX + name) ?? ws.refs.get((await ws.resolve(name)).ref ?? '');
  if (ref && isBranch(ref.name)) return ref;
  throw new ReplantError(`"${name}" is not a local branch`, '"git replant status" lists them.');
}

/** For a command that takes the name away. git would remove only the symbolic ref, and never the branch behind it. */
export async function branchByOwnName(session: Session, name: string): Promise<Ref> {
  const ref = await localBranch(session, name);
  const alias = [BRANCH_PREFIX + name, `refs/${name}`, name].find(
    (each) => isBranch(each) && session.ws.refs.get(each),
  );
  if (alias === undefined || alias === ref.name) return ref;
  const removal = shellLine(['git', 'symbolic-ref', '--delete', alias]);
  throw new ReplantError(
    `${shortRefName(alias)} is only another name for ${shortRefName(ref.name)}`,
    `Name that branch itself, or remove the other name: ${removal}`,
  );
}

/** Refuses a branch that is protected or held back. `verb` is what would be done to it, such as "moved". */
export function changeableBranch(survey: Survey, ref: Ref, verb: string): StackBranch {
  const branch = survey.topics.find((topic) => topic.ref.name === ref.name);
  if (branch) return branch;
  const name = shortRefName(ref.name);
  if (survey.branchGraph.protection.covers(ref.name)) {
    throw new ReplantError(
      `${name} is protected, and cannot be ${verb}`,
      'Name a branch of a stack. The settings replant.trunk and replant.protected say which branches are protected.',
    );
  }
  throw new ReplantError(`${name} is held back, and cannot be ${verb}`, 'Take it out of the setting replant.except.');
}
