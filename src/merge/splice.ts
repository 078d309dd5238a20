/**
 * Merges whose result is forced, whatever renames git would detect.
 *
 * Only the paths that the commit changes are walked. Where the new parent has such a path exactly as the old parent
 * had it, the commit's entry is copied over. A rename can only matter if one side removed a file or a directory that
 * the other side changed, removed too, or added to; each of those shows up here as a path that is missing on one
 * side and differs on the other, and sends the whole merge to git.
 */
import type { ObjectStore } from '../git/objects/store.ts';
import type { Sides } from '../model/merge.ts';
import { isRegularFile, isTree, MODE, sameEntry, type Oid, type TreeEntry } from '../model/objects.ts';

/** Merges a path that is a regular file in all three trees. Undefined means "ask git". */
export type ContentMerger = (path: string, blobs: Sides<Oid>) => Promise<Oid | undefined>;

const LONGEST_USUAL_PATH = 200;
const NOT_FORCED = Symbol('not forced');
type Spliced = TreeEntry | undefined | typeof NOT_FORCED;

/** The value of whichever side changed it, or undefined if both did, differently. */
function changedSide<T>({ base, onto, commit }: Sides<T>): T | undefined {
  if (onto === base || onto === commit) return commit;
  return commit === base ? onto : undefined;
}

/** Undefined where git has to decide. */
export async function mergeFile(
  path: string,
  { base, onto, commit }: Sides<TreeEntry>,
  mergeContent: ContentMerger,
): Promise<TreeEntry | undefined> {
  if (![base, onto, commit].every(isRegularFile)) return undefined;
  const blobs = { base: base.oid, onto: onto.oid, commit: commit.oid };
  const mode = changedSide({ base: base.mode, onto: onto.mode, commit: commit.mode });
  const oid = changedSide(blobs) ?? (await mergeContent(path, blobs));
  return mode && oid ? { mode, oid } : undefined;
}

/** The merged tree, or undefined where git has to decide. */
export async function splice(
  store: ObjectStore,
  trees: Sides<Oid>,
  mergeContent: ContentMerger,
): Promise<Oid | undefined> {
  /** Most entries are decided by their ids alone, so this returns a promise only when it has to read an object. */
  function spliceEntry(path: string, { base, onto, commit }: Sides<TreeEntry | undefined>): Spliced | Promise<Spliced> {
    if (sameEntry(base, commit)) return onto;
    if (base && commit && isTree(base) !== isTree(commit)) return NOT_FORCED;
    if (sameEntry(base, onto)) return commit;
    if (!onto || !commit) return NOT_FORCED;
    if (isTree(onto) && isTree(commit))
      return spliceTree(`${path}/`, { base: base?.oid ?? store.emptyTree, onto: onto.oid, commit: commit.oid });
    return base ? mergeFile(path, { base, onto, commit }, mergeContent).then((file) => file ?? NOT_FORCED) : NOT_FORCED;
  }

  async function spliceTree(prefix: string, oids: Sides<Oid>): Promise<Spliced> {
    let onto = store.read(oids.onto, 'tree');
    let changes = store.diff(oids.base, oids.commit);
    if (onto instanceof Promise || changes instanceof Promise) [onto, changes] = await Promise.all([onto, changes]);
    // In a very deep path, waiting lets the call stack unwind.
    else if (prefix.length > LONGEST_USUAL_PATH) await Promise.resolve();
    // git would rewrite the odd modes of very old trees; a patch would keep them.
    if (!store.treeFormat.isCanonical(onto)) return NOT_FORCED;
    const edits = new Map<string, TreeEntry | undefined>();
    for (const [name, { before, after }] of changes) {
      let entry = spliceEntry(prefix + name, { base: before, onto: store.treeFormat.find(onto, name), commit: after });
      if (entry instanceof Promise) entry = await entry;
      if (entry === NOT_FORCED) return NOT_FORCED;
      edits.set(name, entry);
    }
    const patched = store.treeFormat.patch(onto, edits);
    return patched.length ? { mode: MODE.tree, oid: store.add('tree', patched) } : undefined;
  }

  if (trees.base === trees.onto) return trees.commit;
  if (trees.base === trees.commit) return trees.onto;
  const root = await spliceTree('', trees);
  return root === NOT_FORCED ? undefined : (root?.oid ?? store.emptyTree);
}
