/** What the commits on the new base's side did to files, across renames. All its work is bounded by counts. */
import { commitsTouching } from '../../git/history.ts';
import { changedFiles, type PathChange } from '../../git/objects/trees.ts';
import { renamesBetween } from '../../git/patches.ts';
import { deferRejection, required } from '../../model/errors.ts';
import { cached } from '../../model/lists.ts';
import { directoriesAbove, fileName, type Oid, type TreeEntry } from '../../model/objects.ts';
import { authorAndSubject } from '../../stack/branch-log.ts';
import type { ConflictSet } from '../model/conflict-set.ts';

const MOST_COMMITS = 500;
const MOST_RENAMES_OF_A_FILE = 8;
const MOST_COMMITS_READ_FOR_A_FILE = 40;

export interface PastChange extends PathChange {
  commit: Oid;
  /** The commit's position among those that were read with it, from 0 for the newest. */
  age: number;
}

export interface FileHistory {
  /** Newest first. A rename is one change, with the new path. */
  changes: PastChange[];
  /** The file's last name, and the commit that gave it that. */
  renamed?: PastChange;
}

export class UpstreamHistory {
  private readonly byPath = new Map<string, Promise<PastChange[]>>();
  private readonly byCommit = new Map<Oid, Promise<PathChange[]>>();
  private readonly renames = new Map<Oid, Promise<Map<string, string>>>();

  constructor(private readonly set: ConflictSet) {}

  /** Asks git about all of these files or directories at once. */
  prepare(paths: readonly string[], options: readonly string[] = []): void {
    const wanted = [...new Set(paths)].filter((path) => !this.byPath.has(path));
    if (wanted.length === 0) return;
    const found = this.read(wanted, options);
    for (const path of wanted) this.byPath.set(path, deferRejection(found.then((changes) => changes.get(path) ?? [])));
  }

  /** Newest first. */
  changesAt(path: string): Promise<PastChange[]> {
    // A name that came and went on a merged branch is hidden from git's simplified history.
    this.prepare([path], ['--full-history']);
    return required(this.byPath.get(path), 'history');
  }

  changesIn(commit: Oid): Promise<PathChange[]> {
    return cached(this.byCommit, commit, async () => {
      const { before, after } = await this.treesOf(commit);
      return changedFiles(this.set.ws.store, before, after);
    });
  }

  async ofFile(firstPath: string): Promise<FileHistory> {
    const history: FileHistory = { changes: [] };
    const names = new Set([firstPath]);
    for (const path of names) {
      const own = (await this.changesAt(path)).filter((change) => change.path === path);
      const removal = (await this.set.entryOf('onto', path)) ? undefined : own.find(({ after }) => !after);
      const rename = removal && names.size <= MOST_RENAMES_OF_A_FILE ? await this.renameIn(removal) : undefined;
      history.changes.unshift(...own.filter((change) => change.before && !(rename && change === removal)));
      if (!rename) break;
      history.changes.unshift(rename);
      history.renamed = rename;
      names.add(rename.path);
    }
    return history;
  }

  /** The change before which `holds` is true of the file, and after which it is not. */
  async changeThatEnded(
    changes: readonly PastChange[],
    holds: (version: TreeEntry | undefined) => Promise<boolean>,
  ): Promise<PastChange | undefined> {
    const ends = async ({ before, after }: PastChange): Promise<boolean> =>
      !(await holds(after)) && (await holds(before));
    // A partial clone has to fetch each version that is read.
    const newest = this.set.ws.store.promisor ? [] : changes.slice(0, MOST_COMMITS_READ_FOR_A_FILE);
    for (const change of newest) if (await ends(change)) return change;
    let low = newest.length;
    let high = changes.length;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (await holds(changes[middle]?.before)) high = middle;
      else low = middle + 1;
    }
    const found = changes[low];
    return found && (await ends(found)) ? found : undefined;
  }

  private async renameIn(removal: PastChange): Promise<PastChange | undefined> {
    const { store } = this.set.ws;
    const added = (await this.changesIn(removal.commit)).filter(({ before }) => !before);
    let targets = added.filter(({ after }) => after?.oid === removal.before?.oid);
    if (targets.length > 1) targets = targets.filter(({ path }) => fileName(path) === fileName(removal.path));
    else if (targets.length === 0 && added.length > 0 && !store.promisor) {
      const oldNames = await cached(this.renames, removal.commit, async () => {
        const { before, after } = await this.treesOf(removal.commit);
        return renamesBetween(store.expose([before, after]), before, after, true);
      });
      targets = added.filter(({ path }) => oldNames.get(path) === removal.path);
    }
    const [target, another] = targets;
    return target && !another ? { ...removal, path: target.path, after: target.after } : undefined;
  }

  private async treesOf(commit: Oid): Promise<{ before: Oid; after: Oid }> {
    const { store } = this.set.ws;
    const { tree, parents } = await store.commit(commit);
    return { before: await store.treeOf(parents[0] ?? null), after: tree };
  }

  private async read(paths: readonly string[], options: readonly string[]): Promise<Map<string, PastChange[]>> {
    const { ws, history } = this.set;
    const found = new Map<string, PastChange[]>(paths.map((path) => [path, []]));
    if (!history) return found;
    const { tip, since, ownAncestors } = history;
    const excluded = since ? [since] : [];
    const git = ws.store.expose([tip, ...excluded]);
    const touching = await commitsTouching(git, { tips: [tip], excluded, options }, paths, MOST_COMMITS);
    // The commit's own ancestors, replayed, change the same files; they are not what it collides with.
    const keys = ownAncestors?.size ? await Promise.all(touching.map((commit) => authorAndSubject(ws, commit))) : [];
    const commits = touching.filter((_, n) => !ownAncestors?.has(keys[n] ?? ''));
    const changes = await Promise.all(commits.map((commit) => this.changesIn(commit)));
    for (const [age, commit] of commits.entries()) {
      for (const change of changes[age] ?? []) {
        for (const path of [change.path, ...directoriesAbove(change.path)])
          found.get(path)?.push({ ...change, commit, age });
      }
    }
    return found;
  }
}
