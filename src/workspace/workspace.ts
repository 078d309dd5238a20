import { ObjectStore } from '../git/objects/store.ts';
import { changedFiles, type PathChange } from '../git/objects/trees.ts';
import { changesByCommit } from '../git/patches.ts';
import type { Git, Tracer } from '../git/process.ts';
import { RefSnapshot } from '../git/refs.ts';
import { openRepository, type Repository, type Worktree } from '../git/repository.ts';
import { resolveRevision, type Revision } from '../git/revisions.ts';
import { seenFrom } from '../git/worktrees.ts';
import { Merger } from '../merge/merger.ts';
import type { Oid } from '../model/objects.ts';

/** An open repository with what an operation keeps warm: its refs, its objects and the merges made so far. */
export class Workspace {
  readonly store: ObjectStore;
  /** Has git confirm every merge that takes a shortcut. */
  verifiesMerges = false;
  private readonly mergers = new Map<string, Merger>();
  private readonly changes = new Map<Oid, PathChange[]>();

  private constructor(
    readonly repo: Repository,
    public refs: RefSnapshot,
  ) {
    this.store = new ObjectStore(repo);
  }

  static async open(directory: string, env: NodeJS.ProcessEnv, trace?: Tracer): Promise<Workspace> {
    const repo = await openRepository(directory, env, trace);
    return new Workspace(repo, await RefSnapshot.read(repo.git));
  }

  /** The same repository, from another of its worktrees. This workspace is closed. */
  async moveTo(worktree: Worktree): Promise<Workspace> {
    await this.close();
    return new Workspace(seenFrom(this.repo, worktree), await RefSnapshot.read(worktree.git));
  }

  get git(): Git {
    return this.repo.git;
  }

  get usedMergers(): Merger[] {
    return [...this.mergers.values()];
  }

  async refresh(): Promise<void> {
    this.refs = await RefSnapshot.read(this.git);
  }

  resolve(name: string): Promise<Revision> {
    return resolveRevision(this.git, this.refs, name);
  }

  /** The files that each stored commit changes, in the order given. A merge counts as changing none. */
  async changesOf(commits: readonly Oid[]): Promise<Map<Oid, PathChange[]>> {
    const { store, changes } = this;
    const unknown = commits.filter((commit) => !changes.has(commit));
    if (store.promisor) {
      // git would fetch missing trees one at a time; read side by side, they come in a batch for each depth.
      const compare = async (oid: Oid): Promise<void> => {
        const {
          tree,
          parents: [parent = null, second],
        } = await store.commit(oid);
        changes.set(oid, second ? [] : await changedFiles(store, await store.treeOf(parent), tree));
      };
      await Promise.all(unknown.map(compare));
    } else {
      const found = await changesByCommit(this.git, unknown);
      for (const commit of unknown) changes.set(commit, found.get(commit) ?? []);
    }
    return new Map(commits.map((commit) => [commit, changes.get(commit) ?? []]));
  }

  merger(strategyOptions: readonly string[] = []): Merger {
    const key = [this.verifiesMerges, ...strategyOptions].join('\0');
    const merger = this.mergers.get(key) ?? new Merger(this.repo, this.store, strategyOptions, this.verifiesMerges);
    this.mergers.set(key, merger);
    return merger;
  }

  async close(): Promise<void> {
    await Promise.all(this.usedMergers.map((merger) => merger.close()));
    await this.store.close();
  }
}
