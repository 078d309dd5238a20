/** Whole trees, addressed by path. */
import { isTree, MODE, sameEntry, type Oid, type TreeEntry } from '../../model/objects.ts';
import type { ObjectStore } from './store.ts';
import type { EntryChange } from './tree-format.ts';

export interface PathChange extends EntryChange {
  path: string;
}

/** Sorts paths under their first name. The rest is empty for a path that ends there. */
function byFirstName<T>(items: Iterable<readonly [string, T]>): Map<string, Map<string, T>> {
  const groups = new Map<string, Map<string, T>>();
  for (const [path, value] of items) {
    const [name = ''] = path.split('/', 1);
    groups.set(name, (groups.get(name) ?? new Map<string, T>()).set(path.slice(name.length + 1), value));
  }
  return groups;
}

/** The entries at these paths, files and directories alike. A path that is not there is left out. */
export async function entriesAt(
  store: ObjectStore,
  tree: Oid,
  paths: Iterable<string>,
): Promise<Map<string, TreeEntry>> {
  const groups = byFirstName([...paths].map((path) => [path, path] as const));
  const found = new Map<string, TreeEntry>();
  const entries = store.treeFormat.find(await store.read(tree, 'tree'), groups.keys());
  await Promise.all(
    [...entries].map(async ([name, entry]) => {
      const rests = groups.get(name);
      if (rests?.delete('')) found.set(name, entry);
      if (!rests?.size || !isTree(entry)) return;
      for (const [rest, inner] of await entriesAt(store, entry.oid, rests.keys())) found.set(`${name}/${rest}`, inner);
    }),
  );
  return found;
}

export async function entryAt(store: ObjectStore, tree: Oid, path: string): Promise<TreeEntry | undefined> {
  return (await entriesAt(store, tree, [path])).get(path);
}

/** Every file that differs, with no rename detection. */
export async function changedFiles(store: ObjectStore, before: Oid, after: Oid, prefix = ''): Promise<PathChange[]> {
  if (before === after) return [];
  const [old, next] = await Promise.all([store.read(before, 'tree'), store.read(after, 'tree')]);
  const asTree = (entry?: TreeEntry): Oid => (entry && isTree(entry) ? entry.oid : store.emptyTree);
  const asFile = (entry?: TreeEntry): TreeEntry | undefined => (isTree(entry) ? undefined : entry);
  const nested = await Promise.all(
    [...store.treeFormat.diff(old, next)].map(async ([name, change]) => {
      const file = { path: prefix + name, before: asFile(change.before), after: asFile(change.after) };
      const inside = await changedFiles(store, asTree(change.before), asTree(change.after), `${file.path}/`);
      return sameEntry(file.before, file.after) ? inside : [file, ...inside];
    }),
  );
  return nested.flat();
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
  const groups = byFirstName(edits);
  if (groups.size === 0) return tree;
  const data = await store.read(tree, 'tree');
  const current = store.treeFormat.find(data, groups.keys());
  const patch = new Map<string, TreeEntry | undefined>();
  for (const [name, inner] of groups) {
    let entry = inner.has('') ? inner.get('') : current.get(name);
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
