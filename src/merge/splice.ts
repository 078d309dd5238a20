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

const NOT_FORCED = Symbol('not forced');
type Spliced = TreeEntry | undefined | typeof NOT_FORCED;

/** The value of whichever side changed it, or undefined if both did, differently. */
function changedSide<T>({ base, onto, commit }: Sides<T>): T | undefined {
  return onto === base || onto === commit ? commit : commit === base ? onto : undefined;
}

/** The merged tree, or undefined where git has to decide. */
export async function splice(
  store: ObjectStore,
  trees: Sides<Oid>,
  mergeContent: ContentMerger,
): Promise<Oid | undefined> {
  async function spliceFile(path: string, { base, onto, commit }: Sides<TreeEntry>): Promise<Spliced> {
    const blobs = { base: base.oid, onto: onto.oid, commit: commit.oid };
    const mode = changedSide({ base: base.mode, onto: onto.mode, commit: commit.mode });
    const oid = changedSide(blobs) ?? (await mergeContent(path, blobs));
    return mode && oid ? { mode, oid } : NOT_FORCED;
  }

  async function spliceEntry(path: string, { base, onto, commit }: Sides<TreeEntry | undefined>): Promise<Spliced> {
    if (sameEntry(base, commit)) return onto;
    if (base && commit && isTree(base) !== isTree(commit)) return NOT_FORCED;
    if (sameEntry(base, onto)) return commit;
    if (!onto || !commit) return NOT_FORCED;
    if (isTree(onto) && isTree(commit)) {
      const oid = await spliceTree(`${path}/`, {
        base: base?.oid ?? store.emptyTree,
        onto: onto.oid,
        commit: commit.oid,
      });
      return oid === undefined ? NOT_FORCED : oid === store.emptyTree ? undefined : { mode: MODE.tree, oid };
    }
    return base && [base, onto, commit].every(isRegularFile) ? spliceFile(path, { base, onto, commit }) : NOT_FORCED;
  }

  async function spliceTree(prefix: string, oids: Sides<Oid>): Promise<Oid | undefined> {
    const read = (oid: Oid): Promise<Buffer> => store.read(oid, 'tree');
    const [base, onto, commit] = await Promise.all([read(oids.base), read(oids.onto), read(oids.commit)]);
    // git would rewrite the odd modes of very old trees; a patch would keep them.
    if (!store.treeFormat.hasOnlyCanonicalModes(onto)) return undefined;
    const changes = store.treeFormat.diff(base, commit);
    const current = store.treeFormat.find(onto, changes.keys());
    const edits = new Map<string, TreeEntry | undefined>();
    for (const [name, { before, after }] of changes) {
      const entry = await spliceEntry(prefix + name, { base: before, onto: current.get(name), commit: after });
      if (entry === NOT_FORCED) return undefined;
      edits.set(name, entry);
    }
    return store.add('tree', store.treeFormat.patch(onto, edits));
  }

  if (trees.base === trees.onto) return trees.commit;
  if (trees.base === trees.commit) return trees.onto;
  return spliceTree('', trees);
}
