/**
 * Works out the tree that each commit beneath HEAD will have. Its step then states that tree and merges nothing, so
 * the checked-out line cannot conflict, however near its other changes are. Other commits are replayed as usual.
 */
import type { ObjectStore } from '../git/objects/store.ts';
import { editTree } from '../git/objects/trees.ts';
import type { Transition } from '../model/effects.ts';
import { required } from '../model/errors.ts';
import { addTo } from '../model/lists.ts';
import type { Oid, TreeEntry } from '../model/objects.ts';
import type { Plan, Step } from '../model/plan.ts';
import type { Version } from './file-history.ts';
import { withHunks, type Hunk } from './hunks.ts';
import { indexWith } from './staged-hunks.ts';
import type { HunkSurvey, TracedHunk } from './survey.ts';

/** The commit that each hunk goes to. A hunk that is left out stays uncommitted. */
export type Destinations = ReadonlyMap<TracedHunk, Oid>;

async function treeWith(store: ObjectStore, commit: Oid, hunks: Iterable<TracedHunk>): Promise<Oid> {
  const byVersion = new Map<Version, Hunk[]>();
  for (const { hunk, places } of hunks) {
    const { version, shift } = required(places.get(commit), 'place of a hunk');
    const moved = hunk.kind === 'lines' ? { ...hunk, start: hunk.start + shift, end: hunk.end + shift } : hunk;
    addTo(byVersion, version, moved);
  }
  const edits = new Map<string, TreeEntry | undefined>();
  for (const [{ path, entry }, ofFile] of byVersion) edits.set(path, await withHunks(store, entry, ofFile));
  return editTree(store, await store.treeOf(commit), edits);
}

/** The new tree of each destination, and of each commit from there up to HEAD. */
export async function rewrittenTrees(
  store: ObjectStore,
  { stack }: HunkSurvey,
  destinations: Destinations,
): Promise<Map<Oid, Oid>> {
  const held = new Map<Oid, TracedHunk[]>();
  for (const [hunk, commit] of destinations) addTo(held, commit, hunk);
  const trees = new Map<Oid, Oid>();
  for (const [commit, parents] of [...stack].reverse()) {
    const hunks = new Set([commit, ...parents].flatMap((each) => held.get(each) ?? []));
    if (hunks.size === 0) continue;
    held.set(commit, [...hunks]);
    trees.set(commit, await treeWith(store, commit, hunks));
  }
  return trees;
}

async function changeTo(store: ObjectStore, commit: Oid, trees: ReadonlyMap<Oid, Oid>): Promise<Transition<Oid>> {
  const { tree, parents } = await store.commit(commit);
  const [parent = null] = parents;
  const oldBefore = await store.treeOf(parent);
  const before = (parent && trees.get(parent)) ?? oldBefore;
  const after = required(trees.get(commit), 'new tree');
  if (before !== after || oldBefore === tree) return { before, after };
  // The hunks cancel the commit. Two equal trees would say that it began empty, and it would be kept.
  return { before: tree === after ? oldBefore : tree, after };
}

/** `plan` replays the commits where they stand. */
export async function absorbing(
  store: ObjectStore,
  plan: Plan,
  { current, staged, trees: { head, index, changed } }: HunkSurvey,
  destinations: Destinations,
  trees: ReadonlyMap<Oid, Oid>,
): Promise<Plan> {
  const withTrees = async (step: Step): Promise<Step> =>
    trees.has(step.commit) && (step.kind === 'pick' || step.kind === 'merge')
      ? { ...step, trees: await changeTo(store, step.commit, trees) }
      : step;
  const hunks = [...destinations.keys()].map(({ hunk }) => hunk);
  return {
    ...plan,
    steps: await Promise.all(plan.steps.map(withTrees)),
    absorption: {
      head: { before: head, after: required(trees.get(current.oid), 'new tree of HEAD') },
      index: { before: index, after: changed === index ? index : await indexWith(store, index, staged, hunks) },
    },
  };
}
