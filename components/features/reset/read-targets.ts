import { resetTargets, type ResetTarget } from '../../../src/app/queries/inspect.ts';
import { lookUp } from '../../../src/app/queries/wizard.ts';
import type { Session } from '../../../src/app/session.ts';

export interface ResetTargets {
  log: readonly ResetTarget[];
  /** The commit that the cursor starts on. */
  start: string | undefined;
}

/** The log, headed by the named commit if that is not in it. With no name, the cursor starts on HEAD's parent. */
export async function readResetTargets(session: Session, name: string | undefined): Promise<ResetTargets> {
  const log = await resetTargets(session, 'log');
  const given = name === undefined ? log[1] : { ...(await lookUp(session, name)), name };
  const isListed = !given || log.some(({ oid }) => oid === given.oid);
  return { log: isListed ? log : [given, ...log], start: given?.oid };
}
