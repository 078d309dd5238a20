import type { Session } from '../session.ts';
import type { ConflictSession } from './conflict-session.ts';
import { StopSession } from './stop-session.ts';

/** The conflicts that wait in this worktree, whether a replay or plain git made them. */
export function openConflictSession(session: Session): Promise<ConflictSession> {
  return StopSession.open(session);
}
