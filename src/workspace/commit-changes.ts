/** What stored commits change, asked of git for many at once. */
import type { ObjectStore } from '../git/objects/store.ts';
import type { EntryChange } from '../git/objects/tree-format.ts';
import { changedFiles, type PathChange } from '../git/objects/trees.ts';
import { diffsByCommit } from '../git/patches.ts';
import type { Git } from '../git/process.ts';
import { deferRejection } from '../model/errors.ts';
import { isTree, type Oid } from '../model/objects.ts';
import { yieldIfDue } from '../model/time-slice.ts';

export class CommitChanges {
  private readonly files = new Map<Oid, PathChange[]>();

  constructor(
    private readonly git: Git,
    private readonly store: ObjectStore,
  ) {}

  /** The files that each commit changes, in the order given. A merge counts as changing none. */
  of(commits: readonly Oid[]): Promise<Map<Oid, PathChange[]>> {
    return this.read(commits, false);
  }

  /** The same, for commits that are about to be merged: the differences of their trees are cached in the store. */
  toReplay(commits: readonly Oid[]): Promise<Map<Oid, PathChange[]>> {
    return this.read(commits, true);
  }

  /** How many of these git has yet to be asked about. */
  countUnknown(commits: readonly Oid[]): number {
    return commits.filter((commit) => !this.files.has(commit)).length;
  }

  private async read(commits: readonly Oid[], recordsDiffs: boolean): Promise<Map<Oid, PathChange[]>> {
    const { store, files } = this;
    const unknown = commits.filter((commit) => !files.has(commit));
    if (store.promisor) {
      // git would fetch missing trees one at a time; read side by side, they come in a batch for each depth.
      const compare = async (commit: Oid): Promise<void> => {
        const {
          tree,
          parents: [parent = null, second],
        } = await store.commit(commit);
        files.set(commit, second ? [] : await changedFiles(store, await store.treeOf(parent), tree));
      };
      await Promise.all(unknown.map(compare));
    } else {
      const reading = deferRejection(Promise.all(recordsDiffs ? unknown.map((commit) => store.commit(commit)) : []));
      await yieldIfDue();
      const [diffs] = await Promise.all([diffsByCommit(this.git, unknown), reading]);
      for (const commit of unknown) {
        await yieldIfDue();
        const { parent = null, changes = [] } = diffs.get(commit) ?? {};
        if (recordsDiffs && changes.length)
          this.recordDiffs(await store.treeOf(parent), await store.treeOf(commit), changes);
        files.set(
          commit,
          changes.filter(({ before, after }) => !isTree(before ?? after)),
        );
      }
    }
    return new Map(commits.map((commit) => [commit, files.get(commit) ?? []]));
  }

  private recordDiffs(before: Oid, after: Oid, changes: readonly PathChange[]): void {
    const { store } = this;
    const diffs = new Map([['', new Map<string, EntryChange>()]]);
    store.learnDiff(before, after, diffs.get('') ?? new Map());
    for (const change of changes) {
      const slash = change.path.lastIndexOf('/');
      const diff = diffs.get(change.path.slice(0, Math.max(slash, 0)));
      const name = change.path.slice(slash + 1);
      // A file that gives way to a directory is listed twice, as a deletion and as an addition.
      const earlier = diff?.get(name);
      diff?.set(
        name,
        earlier ? { before: earlier.before ?? change.before, after: earlier.after ?? change.after } : change,
      );
      if (!isTree(change.before ?? change.after)) continue;
      const inner = new Map<string, EntryChange>();
      diffs.set(change.path, inner);
      store.learnDiff(change.before?.oid ?? store.emptyTree, change.after?.oid ?? store.emptyTree, inner);
    }
  }
}
