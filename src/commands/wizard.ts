/** What the wizard asks the repository while the user chooses. */
import { ReplantError } from '../model/errors.ts';
import type { ReplayRequest } from '../model/request.ts';
import { checkedOut } from '../stack/forest.ts';
import type { Session } from './session.ts';
import { surveyOf } from './survey.ts';

/** The current stack, onto its base. */
export async function defaultRequest(session: Session): Promise<Pick<ReplayRequest, 'mode' | 'target' | 'range'>> {
  const survey = await surveyOf(session);
  const current = checkedOut(session.ws);
  const base = current && (await survey.baseOf(survey.forest.growthOf(current)));
  if (!base)
    throw new ReplantError('there is no stack with a base here', 'Say where to go: git replant --onto <rev> <branch>');
  return { mode: 'onto', target: session.ws.refs.spell(base.name), range: [] };
}
