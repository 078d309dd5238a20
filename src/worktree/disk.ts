/** Files under a worktree's root. A symbolic link in place of a directory is never followed. */
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, rmdirSync, type Stats } from 'node:fs';
import { renameSync, rmSync, symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { diskPath, ifExists, staysInside } from '../git/files.ts';
import type { Worktree } from '../git/repository.ts';
import { appendAll } from '../model/lists.ts';
import { ReplantError, required } from '../model/errors.ts';
import { directoriesAbove, MODE } from '../model/objects.ts';
import { fromBytes } from '../text/bytes.ts';

/** A file is written under this name in its directory, and then renamed. */
const TEMPORARY_NAME = '.git-replant-draft';

/** Node reads no more than this at once. */
const LARGEST_FILE_READ = 2 ** 31 - 1;

function temporaryPathFor(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1) + TEMPORARY_NAME;
}

/** Every directory above any of these paths. */
export function directoriesOf(paths: readonly string[]): Set<string> {
  const parents = new Set(paths.map((path) => path.slice(0, path.lastIndexOf('/') + 1)));
  return new Set([...parents].flatMap(directoriesAbove));
}

export interface FileContent {
  mode: string;
  data: Buffer;
}

interface MissingDirectory {
  path: string;
  /** A file or a link is there. */
  isTaken: boolean;
}

export class Disk {
  private readonly root: string;
  /** By directory. */
  private readonly missingDirectories = new Map<string, MissingDirectory | undefined>();

  constructor(worktree: Pick<Worktree, 'root'>) {
    this.root = required(worktree.root, 'worktree with files');
  }

  /** The file that stands where one of the path's directories should be. */
  blockerOf(path: string): string | undefined {
    const missing = this.firstMissingAbove(path);
    return missing?.isTaken ? missing.path : undefined;
  }

  stat(path: string): Stats | undefined {
    return this.firstMissingAbove(path) === undefined ? this.lstat(path) : undefined;
  }

  /** Undefined for a directory, too. */
  read(path: string): FileContent | undefined {
    const stats = this.stat(path);
    const file = diskPath(this.root, path);
    if (stats?.isSymbolicLink()) return { mode: MODE.symlink, data: readlinkSync(file, 'buffer') };
    if (!stats?.isFile()) return undefined;
    if (stats.size > LARGEST_FILE_READ) {
      throw new ReplantError(
        `${path} has 2 GiB or more, which is too large to check or save`,
        'Move it away, or use plain git for this step.',
      );
    }
    return { mode: stats.mode & 0o100 ? MODE.executable : MODE.file, data: readFileSync(file) };
  }

  /** What stands in the way of a file at this path: the files of a directory there, or a file in place of one above. */
  displacedBy(path: string): string[] {
    if (this.stat(path)?.isDirectory()) return this.filesUnder(path);
    const blocker = this.blockerOf(path);
    return blocker === undefined ? [] : [blocker];
  }

  /** A repository in there is not entered: its `.git` stands for it. */
  filesUnder(directory: string): string[] {
    const files: string[] = [];
    const pending = [directory];
    for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
      if (path !== directory && !this.lstat(path)?.isDirectory()) files.push(path);
      else if (this.lstat(`${path}/.git`)) files.push(`${path}/.git`);
      else appendAll(pending, this.namesIn(path).reverse());
    }
    return files;
  }

  /** The submodule or nested repository that the path lies in. */
  repositoryAround(path: string): string | undefined {
    return directoriesAbove(path).find((directory) => this.stat(`${directory}/.git`));
  }

  /** Directories that this leaves empty go too. */
  remove(path: string): void {
    if (this.stat(path)?.isDirectory() !== false || !staysInside(path)) return;
    unlinkSync(diskPath(this.root, path));
    this.missingDirectories.clear();
    for (const directory of directoriesAbove(path).reverse()) {
      if (readdirSync(diskPath(this.root, directory)).length) return;
      rmdirSync(diskPath(this.root, directory));
    }
  }

  /** Removes the temporary files that interrupted writes of these paths have left behind. */
  removeTemporaryFiles(paths: readonly string[]): void {
    for (const temporary of new Set(paths.map(temporaryPathFor))) this.remove(temporary);
  }

  /** At any moment, the path holds all of the old file or all of the new. */
  write(path: string, { mode, data }: FileContent): void {
    const blocker = this.blockerOf(path);
    if (blocker !== undefined || !staysInside(path)) {
      throw new ReplantError(
        `${path} cannot be written: ${blocker ?? 'its name'} is in the way`,
        'Move it, then try again.',
      );
    }
    const old = this.lstat(path);
    const temporary = diskPath(this.root, temporaryPathFor(path));
    mkdirSync(diskPath(this.root, directoriesAbove(path).at(-1) ?? ''), { recursive: true });
    this.missingDirectories.clear();
    rmSync(temporary, { force: true });
    if (mode === MODE.symlink) symlinkSync(data, temporary);
    else {
      const permissions = old?.isFile() ? old.mode & 0o666 : 0o666;
      writeFileSync(temporary, data, {
        mode: mode === MODE.executable ? permissions | ((permissions & 0o444) >> 2) : permissions,
      });
    }
    if (old?.isDirectory()) this.removeEmptyDirectories(path);
    renameSync(temporary, diskPath(this.root, path));
  }

  private namesIn(directory: string): string[] {
    return readdirSync(diskPath(this.root, directory), 'buffer').map((name) => `${directory}/${fromBytes(name)}`);
  }

  /** Fails if a file is left in there. */
  private removeEmptyDirectories(directory: string): void {
    // The list grows as they are found.
    const directories = [directory];
    for (const outer of directories) {
      for (const path of this.namesIn(outer)) if (this.lstat(path)?.isDirectory()) directories.push(path);
    }
    for (const path of directories.reverse()) rmdirSync(diskPath(this.root, path));
  }

  private lstat(path: string): Stats | undefined {
    return ifExists(() => lstatSync(diskPath(this.root, path), { throwIfNoEntry: false }));
  }

  /** The outermost of the path's directories that is missing, or is no directory. */
  private firstMissingAbove(path: string): MissingDirectory | undefined {
    const slash = path.lastIndexOf('/');
    if (slash < 0) return undefined;
    const directory = path.slice(0, slash);
    if (!this.missingDirectories.has(directory))
      this.missingDirectories.set(directory, this.firstMissingAbove(directory) ?? this.missingAt(directory));
    return this.missingDirectories.get(directory);
  }

  private missingAt(path: string): MissingDirectory | undefined {
    const stats = this.lstat(path);
    return stats?.isDirectory() ? undefined : { path, isTaken: stats !== undefined };
  }
}
