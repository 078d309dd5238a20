import type { Session } from '../session.ts';
import type { ConflictSession } from './conflict-session.ts';
import { StopSession } from './stop-session.ts';

export function openConflictSession(session: Session): Promise<ConflictSession> {
  return StopSession.open(session);
}
