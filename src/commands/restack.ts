import type { PlanOptions } from '../model/request.ts';
import { planRestack } from '../plan/plan-restack.ts';
import type { Proposal } from './replay.ts';
import type { Session } from './session.ts';
import { surveyOf } from './survey.ts';

export async function proposeRestack(session: Session, options: PlanOptions): Promise<Proposal> {
  const plan = await planRestack(session.ws, await surveyOf(session, options.except), options);
  return { title: 'restack', plan, ...(plan.moves.length ? {} : { nothing: 'every branch stands on its parent' }) };
}
