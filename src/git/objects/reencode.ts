/** Converts commit text between encodings. git's iconv does it, so the names and the results are the same as git's. */
import { required } from '../../model/errors.ts';
import type { Oid } from '../../model/objects.ts';
import { fromByteText, hasRawBytes, records, terminated, toByteText } from '../../text/bytes.ts';
import type { Config } from '../config.ts';
import { encodingOf } from './commit-format.ts';
import type { ObjectStore } from './store.ts';

export const UTF8 = 'UTF-8';

const LATIN_1 = /^(?:iso-?8859-1|latin-?1)$/i;
/** ASCII without the backslash and the tilde, which Shift JIS replaces, and the escape, which starts ISO-2022 text. */
const SAME_EVERYWHERE = /^[\t\n\r -[\]-}]*$/;
const BEYOND_ASCII = /[\u0080-\uffff]/;
const BEYOND_LATIN_1 = /[\u0100-\uffff]/;

export function isUtf8Name(encoding: string): boolean {
  return /^utf-?8$/i.test(encoding);
}

export function isAscii(text: string): boolean {
  return !BEYOND_ASCII.test(text);
}

/** The encoding of new commits, and of the names and messages that the user gives. Undefined if none is set. */
export function commitEncoding(config: Config): string | undefined {
  return config.get('i18n.commitEncoding') || undefined;
}

/** git prints a message that it cannot convert as it is. */
async function printedMessages(store: ObjectStore, commits: readonly Oid[], encoding: string): Promise<string[]> {
  const format = ['--no-commit-header', '--format=%B%x00', `--encoding=${encoding}`];
  const output = await store
    .expose(commits)
    .run(['rev-list', '--no-walk=unsorted', ...format, '--stdin'], { input: terminated(commits, '\n') });
  // A newline follows each NUL.
  return records(output)
    .slice(0, commits.length)
    .map((message, n) => (n === 0 ? message : message.slice(1)));
}

async function convertedByGit(store: ObjectStore, text: string, from: string, to: string): Promise<string | undefined> {
  // git would end the text at a NUL, and the ends of lines must stay readable to it.
  if (text.includes('\0') || /^(?:utf|ucs)-?(?:16|32|2|4)/i.test(to)) return undefined;
  const carrier = await store.commit(store.beforeRoot);
  const extra = [{ name: 'encoding', value: ` ${from}` }];
  const [printed] = await printedMessages(store, [store.addCommit({ ...carrier, extra, message: text })], to);
  return printed === text && !isAscii(text) ? undefined : printed;
}

async function toUtf8(store: ObjectStore, text: string, from: string): Promise<string | undefined> {
  if (isUtf8Name(from)) return text;
  return LATIN_1.test(from) ? toByteText(text) : convertedByGit(store, text, from, UTF8);
}

async function fromUtf8(store: ObjectStore, text: string, to: string): Promise<string | undefined> {
  if (isUtf8Name(to)) return text;
  if (hasRawBytes(text)) return undefined;
  if (LATIN_1.test(to)) return BEYOND_LATIN_1.test(text) ? undefined : fromByteText(text);
  return convertedByGit(store, text, UTF8, to);
}

/** Undefined if an encoding is unknown, the bytes are not valid in the first, or the second lacks a character. */
export async function reencode(
  store: ObjectStore,
  text: string,
  from: string,
  to: string,
): Promise<string | undefined> {
  if (from.toLowerCase() === to.toLowerCase() || SAME_EVERYWHERE.test(text)) return text;
  const unicode = await toUtf8(store, text, from);
  return unicode === undefined ? undefined : fromUtf8(store, unicode, to);
}

/** The commits' messages in UTF-8, from one git at most. A message that cannot be converted keeps its bytes. */
export async function messagesInUtf8(store: ObjectStore, commits: readonly Oid[]): Promise<Map<Oid, string>> {
  const read = await Promise.all([...new Set(commits)].map(async (oid) => ({ oid, commit: await store.commit(oid) })));
  const messages = new Map(read.map(({ oid, commit }) => [oid, commit.message]));
  const foreign = read
    .filter(({ commit }) => !isUtf8Name(encodingOf(commit) ?? UTF8))
    .filter(({ commit: { message } }) => !SAME_EVERYWHERE.test(message) && !message.includes('\0'))
    .map(({ oid }) => oid);
  const printed = foreign.length ? await printedMessages(store, foreign, UTF8) : [];
  for (const [n, oid] of foreign.entries()) messages.set(oid, required(printed[n], `message of ${oid}`));
  return messages;
}
