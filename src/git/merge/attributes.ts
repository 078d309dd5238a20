import { existsSync, lstatSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { directoriesAbove, isRegularFile, MODE, type Oid, type TreeEntry } from '../../model/objects.ts';
import { fromBytes } from '../../text/bytes.ts';
import { BatchProcess, type AnswerParser } from '../batch.ts';
import { diskPath, staysInside } from '../files.ts';
import type { ObjectStore } from '../objects/store.ts';
import { entriesAt } from '../objects/trees.ts';
import type { Repository } from '../repository.ts';
import { QUARANTINE_CONFIG } from './settings.ts';

const ATTRIBUTES_FILE = '.gitattributes';

/** One answer of `git check-attr -z`: the path, the attribute and its value. */
const parseValue: AnswerParser<string> = (output) => {
  const pathEnd = output.indexOf(0);
  const nameEnd = pathEnd < 0 ? -1 : output.indexOf(0, pathEnd + 1);
  const end = nameEnd < 0 ? -1 : output.indexOf(0, nameEnd + 1);
  if (end < 0) return { needs: output.length + 1 };
  return { answer: fromBytes(output.subarray(nameEnd + 1, end)), length: end + 1 };
};

/**
 * git reads attributes from the directory that it runs in, not from the trees that it merges. This is such a
 * directory: it holds the .gitattributes files that a checkout of the new parent would, for the paths that matter.
 */
export class AttributeCheckout {
  /** Goes up whenever the files change. A running git has cached the old ones. */
  generation = 0;
  private readonly written = new Map<string, Oid>();
  private readonly mergeAttributes = new Map<string, Promise<string>>();
  private checkAttr: BatchProcess<string> | undefined;
  private created: string | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly store: ObjectStore,
    /** With `worktree`, it holds the user's own files instead, whatever the tree. A bare repository has none. */
    private readonly source: 'tree' | 'worktree' = 'tree',
  ) {}

  get directory(): string {
    this.created ??= mkdtempSync(join(this.store.quarantine.directory, 'attributes-'));
    return this.created;
  }

  /** Brings the files that govern these paths into line with the tree. Says whether any had to change. */
  async follow(tree: Oid, paths: readonly string[]): Promise<boolean> {
    const nested = paths.flatMap(directoriesAbove).map((directory) => `${directory}/${ATTRIBUTES_FILE}`);
    const files = new Set([ATTRIBUTES_FILE, ...nested]);
    const entries = this.source === 'tree' ? await entriesAt(this.store, tree, files) : this.entriesOnDisk(files);
    let changed = false;
    for (const file of files) {
      const entry = entries.get(file);
      const oid = isRegularFile(entry) ? entry?.oid : undefined;
      if (oid === this.written.get(file) || !staysInside(file)) continue;
      await this.write(file, oid);
      changed = true;
    }
    if (changed) {
      this.generation++;
      this.mergeAttributes.clear();
      await this.close();
    }
    return changed;
  }

  /** The path's `merge` attribute: "set", "unset", "unspecified" or a driver's name. */
  mergeAttribute(path: string): Promise<string> {
    let value = this.mergeAttributes.get(path);
    if (!value) {
      this.checkAttr ??= this.startCheckAttr();
      value = this.checkAttr.request(`./${path}\0`);
      this.mergeAttributes.set(path, value);
    }
    return value;
  }

  async close(): Promise<void> {
    await this.checkAttr?.close();
    this.checkAttr = undefined;
  }

  private entriesOnDisk(files: Iterable<string>): Map<string, TreeEntry> {
    const { root } = this.repo.here;
    const entries = new Map<string, TreeEntry>();
    if (root === undefined) return entries;
    for (const file of files) {
      const path = diskPath(root, file);
      // git does not follow a symbolic link to attributes.
      if (staysInside(file) && existsSync(path) && lstatSync(path).isFile())
        entries.set(file, { mode: MODE.file, oid: this.store.add('blob', readFileSync(path)) });
    }
    return entries;
  }

  private startCheckAttr(): BatchProcess<string> {
    const { directory } = this;
    // With no index, git cannot fall back on the user's staged .gitattributes.
    const env = { GIT_WORK_TREE: directory, GIT_INDEX_FILE: `${directory}.no-index`, GIT_FLUSH: '1' };
    const git = this.repo.git.with(env, directory);
    return new BatchProcess(git, ['check-attr', '--stdin', '-z', 'merge'], parseValue, { config: QUARANTINE_CONFIG });
  }

  private async write(file: string, oid: Oid | undefined): Promise<void> {
    if (oid === undefined) {
      rmSync(diskPath(this.directory, file), { force: true });
      this.written.delete(file);
      return;
    }
    mkdirSync(diskPath(this.directory, file.slice(0, -ATTRIBUTES_FILE.length)), { recursive: true });
    writeFileSync(diskPath(this.directory, file), await this.store.read(oid, 'blob'));
    this.written.set(file, oid);
  }
}
