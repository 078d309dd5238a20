/** Whole trees, addressed by path. */
import { groupedBy } from '../../model/lists.ts';
import { deferRejection } from '../../model/errors.ts';
import { isTree, MODE, sameEntry, type Oid, type TreeEntry } from '../../model/objects.ts';
import type { ObjectStore, TreeDiff } from './store.ts';
import type { EntryChange } from './tree-format.ts';

export interface PathChange extends EntryChange {
  path: string;
}

/** How far a walk descends before it lets the call stack unwind. */
const MOST_NESTED_VISITS = 100;

/** A walk over trees. Those in memory are visited synchronously, and the others are read concurrently. */
class Walk {
  private readonly pending: Promise<void>[] = [];
  private depth = 0;

  with<T>(value: T | Promise<T>, next: (value: T) => void): void {
    if (value instanceof Promise || this.depth >= MOST_NESTED_VISITS) {
      this.pending.push(deferRejection(Promise.resolve(value).then(next)));
      return;
    }
    this.depth++;
    try {
      next(value);
    } finally {
      this.depth--;
    }
  }

  async ended(): Promise<void> {
    // Work that is awaited here may add more to the list.
    for (const work of this.pending) await work;
  }
}

function componentAt(path: string, start: number): string {
  const slash = path.indexOf('/', start);
  return slash < 0 ? path.slice(start) : path.slice(start, slash);
}

/** Groups paths by their first component, and keys each by the remainder, which is empty if there is none. */
function byFirstComponent<T>(items: Iterable<readonly [string, T]>): Map<string, Map<string, T>> {
  const groups = new Map<string, Map<string, T>>();
  for (const [path, value] of items) {
    const name = componentAt(path, 0);
    const group = groups.get(name) ?? new Map<string, T>();
    groups.set(name, group.set(path.slice(name.length + 1), value));
  }
  return groups;
}

/** The entries at these paths, files and directories alike. A path that is not there is left out. */
export async function entriesAt(
  store: ObjectStore,
  tree: Oid,
  paths: Iterable<string>,
): Promise<Map<string, TreeEntry>> {
  const found = new Map<string, TreeEntry>();
  const walk = new Walk();
  // The paths stay whole: cutting each one anew at every level takes seconds where they are very deep.
  const look = (oid: Oid, inside: readonly string[], start: number): void =>
    walk.with(store.read(oid, 'tree'), (data) =>
      groupedBy(inside, (path) => componentAt(path, start)).forEach((group, name) => {
        const entry = store.treeFormat.find(data, name);
        if (!entry) return;
        const next = start + name.length + 1;
        for (const path of group) if (path.length <= next) found.set(path, entry);
        const deeper = group.filter((path) => path.length > next);
        if (deeper.length && isTree(entry)) look(entry.oid, deeper, next);
      }),
    );
  look(tree, [...paths], 0);
  await walk.ended();
  return found;
}

export async function entryAt(store: ObjectStore, tree: Oid, path: string): Promise<TreeEntry | undefined> {
  let entry: TreeEntry | undefined = { mode: MODE.tree, oid: tree };
  for (const name of path.split('/')) {
    if (!entry || !isTree(entry)) return undefined;
    const data = store.read(entry.oid, 'tree');
    entry = store.treeFormat.find(data instanceof Promise ? await data : data, name);
  }
  return entry;
}

/** Every file that differs, with no rename detection. */
export async function changedFiles(store: ObjectStore, before: Oid, after: Oid, prefix = ''): Promise<PathChange[]> {
  const asTree = (entry?: TreeEntry): Oid => (entry && isTree(entry) ? entry.oid : store.emptyTree);
  const asFile = (entry?: TreeEntry): TreeEntry | undefined => (isTree(entry) ? undefined : entry);
  const found: PathChange[] = [];
  const walk = new Walk();
  const take = (diff: TreeDiff, directory: string): void =>
    diff.forEach((change, name) => {
      const file = { path: directory + name, before: asFile(change.before), after: asFile(change.after) };
      if (!sameEntry(file.before, file.after)) found.push(file);
      compare(asTree(change.before), asTree(change.after), `${file.path}/`);
    });
  const compare = (old: Oid, next: Oid, directory: string): void => {
    if (old !== next) walk.with(store.diff(old, next), (diff) => take(diff, directory));
  };
  compare(before, after, prefix);
  await walk.ended();
  return found.sort((a, b) => (a.path < b.path ? -1 : 1));
}

export async function changedPaths(store: ObjectStore, before: Oid, after: Oid): Promise<string[]> {
  return (await changedFiles(store, before, after)).map((change) => change.path);
}

/** Sets entries by path; undefined removes one. Directories come and go as needed. */
export async function editTree(
  store: ObjectStore,
  tree: Oid,
  edits: Iterable<readonly [string, TreeEntry | undefined]>,
): Promise<Oid> {
  const groups = byFirstComponent(edits);
  if (groups.size === 0) return tree;
  const data = await store.read(tree, 'tree');
  const patch = new Map<string, TreeEntry | undefined>();
  for (const [name, inner] of groups) {
    let entry = inner.has('') ? inner.get('') : store.treeFormat.find(data, name);
    inner.delete('');
    if (inner.size) {
      const oid = await editTree(store, entry && isTree(entry) ? entry.oid : store.emptyTree, inner);
      if (oid !== store.emptyTree) entry = { mode: MODE.tree, oid };
      else if (isTree(entry)) entry = undefined;
    }
    patch.set(name, entry);
  }
  return store.add('tree', store.treeFormat.patch(data, patch));
}
