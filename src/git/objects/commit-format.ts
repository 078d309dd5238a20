import type { Oid } from '../../model/objects.ts';
import { fromBytes, toBytes } from '../../text/bytes.ts';

export interface Header {
  name: string;
  /** Everything after the name, as stored: the space, the text and any continuation lines. */
  value: string;
}

export interface Commit {
  tree: Oid;
  parents: Oid[];
  author: string;
  committer: string;
  /** Every other header, in order: encoding, mergetag, signatures, change-id and the like. */
  extra: Header[];
  message: string;
}

export function parseCommit(data: Buffer): Commit {
  const text = fromBytes(data);
  const blank = text.indexOf('\n\n');
  const head = blank < 0 ? text.replace(/\n$/, '') : text.slice(0, blank);
  const message = blank < 0 ? '' : text.slice(blank + 2);
  const commit: Commit = { tree: '', parents: [], author: '', committer: '', extra: [], message };
  for (const line of head.split(/\n(?! )/)) {
    const [name = ''] = line.split(/[ \n]/, 1);
    const value = line.slice(name.length);
    if (name === 'parent' && !commit.author) commit.parents.push(value.slice(1));
    else if ((name === 'tree' || name === 'author' || name === 'committer') && !commit[name]) {
      commit[name] = value.slice(1);
    } else commit.extra.push({ name, value });
  }
  return commit;
}

export function formatCommit({ tree, parents, author, committer, extra, message }: Commit): Buffer {
  const headers = [
    `tree ${tree}`,
    ...parents.map((parent) => `parent ${parent}`),
    `author ${author}`,
    `committer ${committer}`,
    ...extra.map(({ name, value }) => name + value),
  ];
  return toBytes(`${headers.join('\n')}\n\n${message}`);
}

export function encodingOf(commit: Commit): string | undefined {
  return commit.extra.find((header) => header.name === 'encoding')?.value.trim();
}

/** Only the header changes. git puts it before the other extra ones, and leaves it out for UTF-8. */
export function withEncoding(commit: Commit, encoding: string | undefined): Commit {
  const others = commit.extra.filter((header) => header.name !== 'encoding');
  return { ...commit, extra: encoding ? [{ name: 'encoding', value: ` ${encoding}` }, ...others] : others };
}

export function withoutLeadingBlankLines(message: string): string {
  return message.replace(/^(?:[ \t\r]*(?:\n|$))+/, '');
}

/** Text from a commit, to show. Node's tables differ a little from git's, so text to write goes through `reencode`. */
export function decoded(commit: Commit, text: string): string {
  const encoding = encodingOf(commit);
  if (!encoding) return text;
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(toBytes(text));
  } catch {
    return text;
  }
}

/** The first paragraph on one line, as in `git log --oneline`. */
export function subjectOf(commit: Commit): string {
  const [paragraph = ''] = decoded(commit, commit.message)
    .trimStart()
    .split(/\n[ \t\r]*\n/, 1);
  return paragraph.trimEnd().replace(/[ \t\r]*\n/g, ' ');
}

export function isSignature({ name }: Header): boolean {
  return name === 'gpgsig' || name === 'gpgsig-sha256';
}
