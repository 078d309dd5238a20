/** Puts a branch on another parent, or beneath another branch. */
import { ReplantError } from '../../model/errors.ts';
import type { Plan } from '../../model/plan.ts';
import { BRANCH_PREFIX, isBranch, REMOTE_PREFIX } from '../../model/refs.ts';
import type { RunOptions } from '../../model/request.ts';
import { planMove, planMoveBelow } from '../../plan/plan-move.ts';
import type { Parent } from '../../plan/reshape.ts';
import type { Survey } from '../../stack/survey.ts';
import { shellLine } from '../../text/shell.ts';
import { PreparedPlan } from '../prepared-plan.ts';
import { changeableBranch, currentSurvey, localBranch } from '../queries/named-branches.ts';
import type { Session } from '../session.ts';

export type MoveRequest = { branch: string; parent: string } | { branch: string; below: string };

async function parentNamed({ ws }: Session, survey: Survey, name: string): Promise<Parent> {
  const ref = ws.refs.get(BRANCH_PREFIX + name) ?? ws.refs.get((await ws.resolve(name)).ref ?? '');
  if (!ref || !(isBranch(ref.name) || ref.name.startsWith(REMOTE_PREFIX))) {
    throw new ReplantError(
      `"${name}" is not a branch, so it cannot be a parent`,
      `To replay onto any commit: ${shellLine(['git', 'replant', '--onto', name])} <range>`,
    );
  }
  const branch = survey.topics.find((topic) => topic.ref.name === ref.name);
  return branch ? { branch } : { base: ref, commit: ref.oid };
}

/** Changes nothing. */
export async function prepareMove(session: Session, request: MoveRequest, options: RunOptions): Promise<PreparedPlan> {
  const { ws, watch } = session;
  const survey = await currentSurvey(session);
  const branch = changeableBranch(survey, await localBranch(session, request.branch), 'moved');
  const prepared = (plan: Plan, place: string): PreparedPlan => {
    const isIdle = plan.moves.length === 0 && !plan.settings?.length;
    const nothing = isIdle ? `${request.branch} is ${place} already` : undefined;
    return new PreparedPlan({ title: `move ${request.branch} ${place}`, plan, nothing }, options);
  };
  if ('below' in request) {
    const other = changeableBranch(survey, await localBranch(session, request.below), 'put on another branch');
    return prepared(await planMoveBelow(ws, survey, { branch, other }), `below ${request.below}`);
  }
  const parent = await parentNamed(session, survey, request.parent);
  return prepared(await planMove(ws, survey, { branch, parent }, watch), `on ${request.parent}`);
}
