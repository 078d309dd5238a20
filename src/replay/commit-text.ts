/** Brings a new commit's author, committer and message, which come from different places, into one encoding. */
import { encodingOf, withEncoding, type Commit } from '../git/objects/commit-format.ts';
import { isAscii, isUtf8Name, reencode, UTF8 } from '../git/objects/reencode.ts';
import type { ObjectStore } from '../git/objects/store.ts';
import { hasRawBytes } from '../text/bytes.ts';

/** What replaces the text of the commit that is copied. */
export interface NewText {
  /** In the configured encoding, as git takes it to be. So is `author`. */
  committer: string;
  author?: string;
  /** In UTF-8. */
  message?: string;
}

/**
 * `configured` is i18n.commitEncoding. Without it, a commit keeps its own encoding unless the new text needs UTF-8.
 * Text that does not fit the wanted encoding is written in UTF-8, and text that cannot be read keeps its bytes.
 */
export async function withNewText(
  store: ObjectStore,
  model: Commit,
  given: NewText,
  configured: string | undefined,
): Promise<Commit> {
  const { committer, author = model.author, message = model.message } = given;
  const unconverted = { ...model, committer, author, message };
  const own = encodingOf(model) ?? UTF8;
  const fitsOwn = isUtf8Name(own) || (given.message === undefined && isAscii(committer));
  if (configured === undefined && fitsOwn) return unconverted;
  // A message made from one that cannot be read still has its bytes, which only the old header describes.
  if (hasRawBytes(message) && (await reencode(store, model.message, own, UTF8)) === undefined) return unconverted;

  const users = configured ?? UTF8;
  for (const encoding of new Set([users, UTF8])) {
    // Bytes that pass for UTF-8 and are not were most likely typed in the user's encoding.
    const convert = (text: string, from: string): Promise<string | undefined> =>
      reencode(store, text, isUtf8Name(from) && hasRawBytes(text) ? users : from, encoding);
    const [newCommitter, newAuthor, newMessage] = await Promise.all([
      convert(committer, users),
      convert(author, given.author === undefined ? own : users),
      convert(message, given.message === undefined ? own : UTF8),
    ]);
    if (newAuthor === undefined || newMessage === undefined) continue;
    const converted = { ...model, committer: newCommitter ?? committer, author: newAuthor, message: newMessage };
    return withEncoding(converted, isUtf8Name(encoding) ? undefined : encoding);
  }
  return unconverted;
}
