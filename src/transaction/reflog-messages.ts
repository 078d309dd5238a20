/** What git-replant writes into reflogs. Later commands, of later releases too, find their way by these words. */
const PREFIX = 'replant: ';

/** Starts the entry in HEAD's reflog for a first stop. The rest names what was checked out, in case the stop's file is damaged. */
export const FIRST_STOP_PREFIX = 'replant (start): leaving ';

export const ROLLBACK_MESSAGE = `${PREFIX}taken back`;

export function reflogMessage(title: string): string {
  return PREFIX + title;
}

/** Whether git-replant moved HEAD there, other than in a rollback. */
export function isOwnMove(message: string): boolean {
  return message.startsWith(FIRST_STOP_PREFIX) || (message.startsWith(PREFIX) && message !== ROLLBACK_MESSAGE);
}
