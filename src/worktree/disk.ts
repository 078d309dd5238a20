/** Files under a worktree's root. A symbolic link in place of a directory is never followed. */
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, rmdirSync, type Stats } from 'node:fs';
import { renameSync, rmSync, symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { diskPath, ifExists, staysInside } from '../git/files.ts';
import type { Worktree } from '../git/repository.ts';
import { ReplantError, required } from '../model/errors.ts';
import { directoriesAbove, MODE } from '../model/objects.ts';
import { fromBytes } from '../text/bytes.ts';

/** A file is written under this name in its directory, and then renamed. */
const DRAFT = '.git-replant-draft';

function draftFor(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1) + DRAFT;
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

interface Gap {
  path: string;
  /** A file or a link is there. */
  isTaken: boolean;
}

export class Disk {
  private readonly root: string;
  /** By directory. */
  private readonly gaps = new Map<string, Gap | undefined>();

  constructor(worktree: Pick<Worktree, 'root'>) {
    this.root = required(worktree.root, 'worktree with files');
  }

  /** The file that stands where one of the path's directories should be. */
  blockerOf(path: string): string | undefined {
    const gap = this.firstGapAbove(path);
    return gap?.isTaken ? gap.path : undefined;
  }

  stat(path: string): Stats | undefined {
    return this.firstGapAbove(path) === undefined ? this.lstat(path) : undefined;
  }

  /** Undefined for a directory, too. */
  read(path: string): FileContent | undefined {
    const stats = this.stat(path);
    const file = diskPath(this.root, path);
    if (stats?.isSymbolicLink()) return { mode: MODE.symlink, data: readlinkSync(file, 'buffer') };
    if (!stats?.isFile()) return undefined;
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
    if (this.lstat(`${directory}/.git`)) return [`${directory}/.git`];
    return this.namesIn(directory).flatMap((path) =>
      this.lstat(path)?.isDirectory() ? this.filesUnder(path) : [path],
    );
  }

  /** The submodule or nested repository that the path lies in. */
  repositoryAround(path: string): string | undefined {
    return directoriesAbove(path).find((directory) => this.stat(`${directory}/.git`));
  }

  /** Directories that this leaves empty go too. */
  remove(path: string): void {
    if (this.stat(path)?.isDirectory() !== false || !staysInside(path)) return;
    unlinkSync(diskPath(this.root, path));
    this.gaps.clear();
    for (const directory of directoriesAbove(path).reverse()) {
      if (readdirSync(diskPath(this.root, directory)).length) return;
      rmdirSync(diskPath(this.root, directory));
    }
  }

  /** Those that writes of these paths have left behind when they were cut short. */
  removeDrafts(paths: readonly string[]): void {
    for (const draft of new Set(paths.map(draftFor))) this.remove(draft);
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
    const draft = diskPath(this.root, draftFor(path));
    mkdirSync(diskPath(this.root, directoriesAbove(path).at(-1) ?? ''), { recursive: true });
    this.gaps.clear();
    rmSync(draft, { force: true });
    if (mode === MODE.symlink) symlinkSync(data, draft);
    else {
      const permissions = old?.isFile() ? old.mode & 0o666 : 0o666;
      writeFileSync(draft, data, {
        mode: mode === MODE.executable ? permissions | ((permissions & 0o444) >> 2) : permissions,
      });
    }
    if (old?.isDirectory()) this.removeEmptyDirectories(path);
    renameSync(draft, diskPath(this.root, path));
  }

  private namesIn(directory: string): string[] {
    return readdirSync(diskPath(this.root, directory), 'buffer').map((name) => `${directory}/${fromBytes(name)}`);
  }

  /** Fails if a file is left in there. */
  private removeEmptyDirectories(directory: string): void {
    for (const path of this.namesIn(directory)) {
      if (this.lstat(path)?.isDirectory()) this.removeEmptyDirectories(path);
    }
    rmdirSync(diskPath(this.root, directory));
  }

  private lstat(path: string): Stats | undefined {
    return ifExists(() => lstatSync(diskPath(this.root, path), { throwIfNoEntry: false }));
  }

  /** The outermost of the path's directories that is missing, or is no directory. */
  private firstGapAbove(path: string): Gap | undefined {
    const slash = path.lastIndexOf('/');
    if (slash < 0) return undefined;
    const directory = path.slice(0, slash);
    if (!this.gaps.has(directory)) this.gaps.set(directory, this.firstGapAbove(directory) ?? this.gapAt(directory));
    return this.gaps.get(directory);
  }

  private gapAt(path: string): Gap | undefined {
    const stats = this.lstat(path);
    return stats?.isDirectory() ? undefined : { path, isTaken: stats !== undefined };
  }
}
