import { shortRefName } from '../../model/refs.ts';
import type { PlanOptions, RunOptions } from '../../model/request.ts';
import { planRestack } from '../../plan/plan-restack.ts';
import type { Survey } from '../../stack/survey.ts';
import { listed } from '../../text/display.ts';
import type { Proposal } from './replay.ts';
import { PreparedPlan } from '../prepared-plan.ts';
import type { Session } from '../session.ts';
import { surveyOf } from '../queries/survey.ts';

/** A parent that has moved on shows only in its reflog. */
function missingReflogs({ topics, logs }: Survey): string[] {
  const withCommits = topics.filter(({ commits }) => commits.length);
  const names = withCommits.filter(({ ref }) => !logs.of(ref).hasReflog).map(({ ref }) => shortRefName(ref.name));
  if (names.length === 0 || withCommits.length < 2) return [];
  return [
    `there is no reflog for ${listed(names)}, so a branch that stands on their earlier commits may have been missed. ` +
      'To move one: git replant --onto <parent> <its old tip>..<branch>',
  ];
}

async function proposeRestack(session: Session, options: PlanOptions): Promise<Proposal> {
  const survey = await surveyOf(session, options.except);
  const planned = await planRestack(session.ws, survey, options, session.watch);
  const plan = { ...planned, warnings: [...planned.warnings, ...missingReflogs(survey)] };
  if (plan.moves.length) return { title: 'restack', plan };
  const nothing = plan.warnings.length
    ? 'no branch is known for certain to have left its parent'
    : 'every branch stands on its parent';
  return { title: 'restack', plan, nothing };
}

export async function prepareRestack(
  session: Session,
  options: PlanOptions,
  running: RunOptions,
): Promise<PreparedPlan> {
  return new PreparedPlan(await proposeRestack(session, options), running);
}
