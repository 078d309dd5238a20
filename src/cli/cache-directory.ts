/** The user's cache directory. What it holds is run as code, so nobody else may be able to write there. */
import fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';

const WRITABLE_BY_OTHERS = 0o022;
const ROOT = 0;
/** Enough for every command that one person uses. */
const FILES_KEPT = 60;

export function cacheDirectory(): string {
  const { XDG_CACHE_HOME = '', LOCALAPPDATA = '' } = process.env;
  if (isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'git-replant');
  if (process.platform === 'win32' && isAbsolute(LOCALAPPDATA)) return join(LOCALAPPDATA, 'git-replant');
  // A relative path would lead into the repository, whose files are not to be trusted.
  if (!isAbsolute(homedir())) throw new Error('there is no home directory');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'git-replant');
}

/** Windows has no such owners and modes: there, the access list of the user's profile keeps others out. */
export function isPrivate({ uid, mode }: fs.Stats): boolean {
  if (!process.geteuid) return true;
  return uid === process.geteuid() && (mode & WRITABLE_BY_OTHERS) === 0;
}

/** Makes the directory and its parent, but never a missing home. Throws unless the result is private. */
export async function makePrivateDirectory(directory: string): Promise<void> {
  for (const path of [dirname(directory), directory]) {
    if (fs.existsSync(path)) continue;
    // Under sudo, HOME can be another user's, who could not remove what root left there.
    const { uid } = fs.statSync(dirname(path));
    if (uid !== ROOT && uid !== process.geteuid?.()) throw new Error(`${dirname(path)} belongs to another user`);
    await fs.promises.mkdir(path, { mode: 0o700 });
  }
  if (!isPrivate(fs.statSync(directory))) throw new Error(`others can write to ${directory}`);
}

export async function removeOldFiles(directory: string, prefix: string): Promise<void> {
  const newestFirst = fs
    .readdirSync(directory)
    .filter((name) => name.startsWith(prefix))
    .map((name) => join(directory, name))
    .map((path) => ({ path, written: fs.lstatSync(path).mtimeMs }))
    .sort((a, b) => b.written - a.written);
  for (const { path } of newestFirst.slice(FILES_KEPT)) await fs.promises.unlink(path);
}
