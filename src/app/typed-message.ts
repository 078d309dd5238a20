/** A commit message that is given with -m or typed on a screen. */
import { cleanedMessage } from '../git/message-cleanup.ts';
import { ReplantError } from '../model/errors.ts';
import { fromBytes } from '../text/bytes.ts';
import { afterMessageHook } from './editor.ts';
import { decodedMessage } from '../workspace/message-encoding.ts';
import type { Session } from './session.ts';

function ended(text: string): string {
  return text.endsWith('\n') ? text : `${text}\n`;
}

/** Each -m is a paragraph. */
export async function messageFromOptions(session: Session, paragraphs: readonly string[]): Promise<string | undefined> {
  return paragraphs.length ? decodedMessage(session.ws, paragraphs.map(ended).join('\n')) : undefined;
}

/** Cleans it and runs the commit-msg hook, as `git commit -m` does. */
export async function acceptedMessage(session: Session, text: string, verify = true): Promise<string> {
  const cleaned = async (given: string): Promise<string> => {
    const message = await cleanedMessage(session.ws.repo, given);
    if (!message.trim()) throw new ReplantError('the commit message is empty', 'Give one that has some text.');
    return message;
  };
  const message = await cleaned(ended(text));
  return verify ? cleaned(fromBytes(await afterMessageHook(session, message))) : message;
}
