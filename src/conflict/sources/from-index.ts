/** The conflicts that some git command left in an index. The files on disk are not read. */
import { unmergedEntries } from '../../git/index-file.ts';
import { mergeBlobs } from '../../git/merge/blobs.ts';
import { editTree, entriesAt, entryAt } from '../../git/objects/trees.ts';
import type { Worktree } from '../../git/repository.ts';
import { relabel } from '../../merge/labels.ts';
import { groupConflicts, noteOf, stageOf, stagesByPath, type Group } from '../../model/conflict-groups.ts';
import { cleanMerge, type MergeResult, type Side, type Sides } from '../../model/merge.ts';
import { isRegularFile, pathsOf, sameEntry, type IndexEntry, type Oid, type TreeEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { ConflictSet, type MergeContext } from '../model/conflict-set.ts';

export interface IndexMerge extends MergeContext {
  /** What git called the sides in its markers and `path~label` names. */
  labels: Sides<string>;
  /** The trees that git merged, where they are known. Only they can tell of renames and directories. */
  trees?: Sides<Oid>;
  /** For a merge of two commits, which may have several bases. */
  commits?: Record<Side, Oid>;
  /** By default, the unmerged entries. */
  stages?: IndexEntry[];
}

type Stages = ReadonlyMap<string, IndexEntry[]>;

/** Trees that hold nothing but the unmerged paths. */
async function treesOfStages({ store }: Workspace, stages: readonly IndexEntry[]): Promise<Sides<Oid>> {
  const treeOf = (stage: number): Promise<Oid> =>
    editTree(
      store,
      store.emptyTree,
      stages.filter((entry) => entry.stage === stage).map(({ path, mode, oid }) => [path, { mode, oid }]),
    );
  return { base: await treeOf(1), onto: await treeOf(2), commit: await treeOf(3) };
}

/** Whether the index holds this conflict of the redone merge. git may have had other options, or another base. */
function isInIndex(group: Group, unmerged: Stages): boolean {
  // A rename can put merged text into a stage, and its markers need not be spelled alike.
  const comparesBlobs = !noteOf(group, 'rename');
  const isSame = (a: IndexEntry, b: IndexEntry): boolean =>
    a.path === b.path && a.stage === b.stage && (!comparesBlobs || sameEntry(a, b));
  const actual = pathsOf(group.stages).flatMap((path) => unmerged.get(path) ?? []);
  return (
    actual.length > 0 &&
    actual.length === group.stages.length &&
    actual.every((entry) => group.stages.some((expected) => isSame(entry, expected)))
  );
}

/** What a merge leaves at each path, judging by its stages alone. */
async function mergeStages(
  { store }: Workspace,
  unmerged: Stages,
  labels: Sides<string>,
): Promise<Map<string, TreeEntry | undefined>> {
  const entries = new Map<string, TreeEntry | undefined>();
  const files: { path: string; mode: string; blobs: Sides<Oid> }[] = [];
  for (const [path, stages] of unmerged) {
    const [base, onto, commit] = [stageOf({ stages }, 1), stageOf({ stages }, 2), stageOf({ stages }, 3)];
    const kept = onto ?? commit;
    entries.set(path, kept && { mode: kept.mode, oid: kept.oid });
    if (!onto || !commit || !isRegularFile(onto) || !isRegularFile(commit)) continue;
    const baseBlob = base && isRegularFile(base) ? base.oid : store.add('blob', Buffer.alloc(0));
    const mode = onto.mode === base?.mode ? commit.mode : onto.mode;
    files.push({ path, mode, blobs: { base: baseBlob, onto: onto.oid, commit: commit.oid } });
  }
  const blobs = files.map((file) => file.blobs);
  const merge = await relabel(store, await mergeBlobs(store, blobs), labels);
  for (const [n, { path, mode }] of files.entries()) {
    const merged = await entryAt(store, merge.tree, String(n));
    entries.set(path, merged && { mode, oid: merged.oid });
  }
  return entries;
}

async function redo(ws: Workspace, { trees, commits }: IndexMerge): Promise<MergeResult> {
  if (commits) return ws.merger().commits(commits.onto, commits.commit);
  return trees ? ws.merger().trees(trees) : cleanMerge(ws.store.emptyTree);
}

/** A file that is in the way becomes `path~label`. Only the index knows how git spelled that label. */
async function withPathsOfIndex(
  { store }: Workspace,
  redone: MergeResult,
  actual: readonly IndexEntry[],
): Promise<MergeResult> {
  const [actualPaths, redonePaths] = [new Set(pathsOf(actual)), new Set(pathsOf(redone.stages))];
  const strangers = actual.filter(({ path }) => !redonePaths.has(path));
  const spellings = new Map<string, string>();
  for (const entry of redone.stages.filter(({ path }) => path.includes('~') && !actualPaths.has(path))) {
    const stem = entry.path.slice(0, entry.path.lastIndexOf('~') + 1);
    const twin = strangers.find(({ path, stage }) => path.startsWith(stem) && stage === entry.stage);
    if (twin) spellings.set(entry.path, twin.path);
  }
  if (spellings.size === 0) return redone;
  const respelled = (path: string): string => spellings.get(path) ?? path;
  const moves = [...(await entriesAt(store, redone.tree, spellings.keys()))].flatMap(
    ([path, entry]) =>
      [
        [path, undefined],
        [respelled(path), entry],
      ] as const,
  );
  return {
    ...redone,
    tree: await editTree(store, redone.tree, moves),
    stages: redone.stages.map((entry) => ({ ...entry, path: respelled(entry.path) })),
    notes: redone.notes.map((note) => ({ ...note, paths: note.paths.map(respelled) })),
  };
}

/** The index says what is unmerged, but not why. Redoing the merge brings back git's notes, which do. */
export async function conflictsInIndex(ws: Workspace, worktree: Worktree, request: IndexMerge): Promise<ConflictSet> {
  const { store } = ws;
  const { trees, labels } = request;
  const stages = request.stages ?? (await unmergedEntries(worktree.git));
  const redone = await withPathsOfIndex(ws, await relabel(store, await redo(ws, request), labels), stages);

  const unmerged = stagesByPath({ stages });
  const explained = groupConflicts(redone).filter((group) => isInIndex(group, unmerged));
  const explainedPaths = new Set(explained.flatMap((group) => group.paths));
  const unexplained = new Map([...unmerged].filter(([path]) => !explainedPaths.has(path)));
  const merge: MergeResult = {
    tree: await editTree(store, redone.tree, await mergeStages(ws, unexplained, labels)),
    clean: stages.length === 0,
    stages,
    notes: explained.flatMap((group) => group.notes),
    labels,
  };
  return ConflictSet.of(ws, trees ?? (await treesOfStages(ws, stages)), merge, request);
}
