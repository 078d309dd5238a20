/** Which paths a sparse checkout leaves out. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { directoriesAbove, MODE } from '../model/objects.ts';
import { Config } from './config.ts';
import { readText } from './files.ts';
import { listIndex, PLAIN_INDEX, withTemporaryIndex } from './index-file.ts';
import { hashObject } from './objects/format.ts';
import type { Repository, Worktree } from './repository.ts';

interface ConePatterns {
  /** Directories that are there with all they hold. */
  whole: Set<string>;
  /** Directories of which only the files directly inside are there. The root is the empty name. */
  shallow: Set<string>;
}

/** Undefined where the patterns are not of the kind that `git sparse-checkout set --cone` writes. */
function parseCone(patterns: string): ConePatterns | undefined {
  const cone: ConePatterns = { whole: new Set(), shallow: new Set() };
  for (const line of patterns.split(/\r?\n/).filter((each) => each && !each.startsWith('#'))) {
    const included = line === '/*' ? '' : /^\/((?:\\.|[^\\*?[])+)\/$/s.exec(line)?.[1];
    const narrowed = line === '!/*/' ? '' : /^!\/((?:\\.|[^\\*?[])+)\/\*\/$/s.exec(line)?.[1];
    const directory = (included ?? narrowed)?.replace(/\\(.)/gs, '$1');
    // git gives up on cone mode where a directory is included again after it was narrowed.
    if (directory === undefined || cone.shallow.has(directory)) return undefined;
    if (included !== undefined) cone.whole.add(directory);
    else if (cone.whole.delete(directory)) cone.shallow.add(directory);
    else return undefined;
  }
  return cone;
}

export class Cone {
  private constructor(
    private readonly repo: Repository,
    private readonly worktree: Worktree,
    readonly config: Config,
    readonly patterns: string | undefined,
  ) {}

  static async of(repo: Repository, worktree: Worktree): Promise<Cone> {
    const hasOwnSettings = worktree.id !== repo.here.id && repo.config.flag('extensions.worktreeConfig');
    const config = hasOwnSettings ? await Config.read(worktree.git) : repo.config;
    return new Cone(repo, worktree, config, readText(join(worktree.gitDir, 'info', 'sparse-checkout')));
  }

  get isSparse(): boolean {
    return this.patterns !== undefined && (this.config.flag('core.sparseCheckout') ?? false);
  }

  /** Whether the patterns are read as directories, which a sparse index needs. */
  get isCone(): boolean {
    return this.directories !== undefined;
  }

  async outside(paths: readonly string[]): Promise<Set<string>> {
    if (!this.isSparse || paths.length === 0) return new Set();
    const cone = this.directories;
    if (!cone) return this.askGit(paths);
    const isInside = (path: string): boolean => {
      const above = ['', ...directoriesAbove(this.comparable(path))];
      const parent = above.at(-1) ?? '';
      return parent === '' || cone.shallow.has(parent) || above.some((directory) => cone.whole.has(directory));
    };
    return new Set(paths.filter((path) => !isInside(path)));
  }

  private get directories(): ConePatterns | undefined {
    return this.config.flag('core.sparseCheckoutCone') ? parseCone(this.comparable(this.patterns ?? '')) : undefined;
  }

  /** With core.ignoreCase, git ignores the case of ASCII letters, and of no others. */
  private comparable(text: string): string {
    return this.config.flag('core.ignoreCase') ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : text;
  }

  /** git applies the patterns to a throwaway index over an empty directory, which writes no file. */
  private async askGit(paths: readonly string[]): Promise<Set<string>> {
    const oid = hashObject(this.repo.hash, { type: 'blob', data: Buffer.alloc(0) });
    const entries = paths.map((path) => ({ path, mode: MODE.file, oid, stage: 0 as const }));
    const listed = await withTemporaryIndex(this.worktree.git, entries, async (temporary, directory) => {
      const files = join(directory, 'files');
      mkdirSync(files);
      const git = temporary.with({ GIT_WORK_TREE: files }, files);
      await git.run(['sparse-checkout', 'reapply'], { config: { ...PLAIN_INDEX, 'core.sparseCheckout': 'true' } });
      return listIndex(git);
    });
    // An index cannot hold a file and a directory of one name, so git is asked again about the paths that it dropped.
    const answered = new Set(listed.map((entry) => entry.path));
    const rest = paths.filter((path) => !answered.has(path));
    const later = rest.length && rest.length < paths.length ? await this.askGit(rest) : [];
    return new Set([...listed.filter((entry) => entry.skipped).map((entry) => entry.path), ...later]);
  }
}
