/** The text that `git replay` gives a commit. It is not always the best text, but any other gives another id. */
import { encodingOf, formatCommit, parseCommit, withEncoding } from '../git/objects/commit-format.ts';
import { withoutLeadingBlankLines, type Commit } from '../git/objects/commit-format.ts';
import { isUtf8Name, reencode, UTF8 } from '../git/objects/reencode.ts';
import type { ObjectStore } from '../git/objects/store.ts';
import type { Step } from '../model/plan.ts';
import { fromBytes, toBytes, toByteText } from '../text/bytes.ts';
import type { NewText } from './commit-text.ts';
import { revertMessageFrom } from './revert-message.ts';

const NOT_UTF8_TO_GIT = /[\udc80-\udcff\p{Noncharacter_Code_Point}]/gu;

/** git reads a commit up to its first NUL, and converts all of that or none of it. */
async function readByGit(store: ObjectStore, commit: Commit, encoding: string): Promise<Commit> {
  const [text = ''] = fromBytes(formatCommit(commit)).split('\0', 1);
  const converted = await reencode(store, text, encodingOf(commit) ?? UTF8, encoding);
  return parseCommit(toBytes(converted ?? text));
}

/** In a UTF-8 commit, git takes each byte that is not UTF-8 for a Latin-1 character. */
function withValidUtf8(commit: Commit): Commit {
  return parseCommit(toBytes(fromBytes(formatCommit(commit)).replace(NOT_UTF8_TO_GIT, toByteText)));
}

export async function withGitReplayText(
  store: ObjectStore,
  step: Step,
  original: Commit,
  { committer, author }: NewText,
  encoding = UTF8,
): Promise<Commit> {
  const read = await readByGit(store, original, encoding);
  const message =
    step.kind === 'revert'
      ? revertMessageFrom(step, read.message, original.parents.length > 1)
      : withoutLeadingBlankLines(read.message);
  const commit = { ...original, committer, author: author ?? read.author, message };
  return isUtf8Name(encoding) ? withValidUtf8(withEncoding(commit, undefined)) : withEncoding(commit, encoding);
}
