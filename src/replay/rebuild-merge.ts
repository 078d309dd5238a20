/**
 * Carries a merge over with three merges: the old merge redone, the new parents merged, and then the difference
 * between the redone and the recorded merge (its resolutions and other edits) applied to the new one.
 */
import { isAncestor } from '../git/history.ts';
import { changedPaths, editTree, entriesAt } from '../git/objects/trees.ts';
import { relabel } from '../merge/labels.ts';
import { ReplantError, required } from '../model/errors.ts';
import { cleanMerge, type MergeNote, type MergeResult, type Sides } from '../model/merge.ts';
import { describeCommit, isRegularFile, pathsOf, type Oid, type TreeEntry } from '../model/objects.ts';
import type { Plan, Step, StepOf } from '../model/plan.ts';
import { markerLabels } from '../model/sides.ts';
import { toBytes } from '../text/bytes.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';

export class CannotRebuild extends ReplantError {}

export interface Rebuilt {
  /** Only those that still bring something in. */
  parents: Oid[];
  merge: MergeResult;
  warning?: string;
}

function named({ commit, subject }: Step): string {
  return describeCommit({ oid: commit, subject });
}

/** What `git merge` makes of these parents. Undefined for an octopus that cannot be merged without help. */
async function mergeParents(
  ws: Workspace,
  plan: Plan,
  parents: readonly Oid[],
  labels: Sides<string>,
): Promise<MergeResult | undefined> {
  const [first, ...others] = parents;
  let at = required(first, 'first parent');
  let result = cleanMerge(await ws.store.treeOf(at));
  for (const other of others) {
    result = await ws.merger(plan.strategyOptions).commits(at, other);
    if (!result.clean) return others.length > 1 ? undefined : relabel(ws.store, result, labels);
    at = ws.store.addCarrier(result.tree, [at, other], 'octopus\n');
  }
  return result;
}

async function stillJoining(ws: Workspace, [first, ...others]: readonly Oid[]): Promise<Oid[]> {
  const parents = [required(first, 'first parent')];
  const git = ws.store.expose([...parents, ...others]);
  for (const other of others) {
    const contained = await Promise.all(parents.map((parent) => isAncestor(git, other, parent)));
    if (!contained.includes(true)) parents.push(other);
  }
  return parents;
}

async function hasMarkers(ws: Workspace, entry: TreeEntry | undefined, labels: Sides<string>): Promise<boolean> {
  if (!entry || !isRegularFile(entry)) return false;
  const text = await ws.store.read(entry.oid, 'blob');
  return text.includes(toBytes(`< ${labels.onto}`)) || text.includes(toBytes(`> ${labels.commit}`));
}

/** Applies the recorded edits, and lets the new merge win wherever they clash at these paths. */
async function favouringNewMerge(
  ws: Workspace,
  plan: Plan,
  trees: Sides<Oid>,
  carried: MergeResult,
  paths: string[],
): Promise<MergeResult> {
  if (paths.length === 0) return carried;
  const favoured = await ws.merger([...plan.strategyOptions, 'ours']).trees(trees);
  const [merged, plain] = await Promise.all([
    entriesAt(ws.store, favoured.tree, paths),
    entriesAt(ws.store, trees.onto, paths),
  ]);
  const unsettled = new Set(pathsOf(favoured.stages));
  const tree = await editTree(
    ws.store,
    carried.tree,
    paths.map((path) => [path, (unsettled.has(path) ? plain : merged).get(path)]),
  );
  const stages = carried.stages.filter((entry) => !paths.includes(entry.path));
  const notes = carried.notes.filter((note) => !note.paths.some((path) => paths.includes(path)));
  return { ...carried, tree, stages, notes, clean: !stages.length && !notes.some(isConflict) };
}

function isConflict(note: MergeNote): boolean {
  return note.type.startsWith('CONFLICT');
}

/** The conflicts of the new merge that the recorded one does not settle. Carrying its edits over can hide them. */
async function unsettled(
  ws: Workspace,
  redone: MergeResult,
  fresh: MergeResult,
  tree: Oid,
  clashing: string[],
): Promise<Pick<MergeResult, 'stages' | 'notes'>> {
  const paths = pathsOf(fresh.stages);
  const [before, after] = await Promise.all([entriesAt(ws.store, fresh.tree, paths), entriesAt(ws.store, tree, paths)]);
  const stagesAt = ({ stages }: MergeResult, path: string): string =>
    JSON.stringify(stages.filter((entry) => entry.path === path));
  const open = new Set(clashing);
  for (const path of paths) {
    const isText = await hasMarkers(ws, before.get(path), fresh.labels);
    if (isText ? await hasMarkers(ws, after.get(path), fresh.labels) : stagesAt(fresh, path) !== stagesAt(redone, path))
      open.add(path);
  }
  const key = (note: MergeNote): string => JSON.stringify([note.type, note.paths]);
  const known = new Set(redone.notes.map(key));
  const isOpen = (note: MergeNote): boolean =>
    note.paths.some((path) => paths.includes(path))
      ? note.paths.some((path) => open.has(path))
      : isConflict(note) && !known.has(key(note));
  return { stages: fresh.stages.filter((entry) => open.has(entry.path)), notes: fresh.notes.filter(isOpen) };
}

export async function rebuildMerge(
  ws: Workspace,
  plan: Plan,
  step: StepOf<'merge'>,
  newParents: readonly Oid[],
): Promise<Rebuilt> {
  const labels = markerLabels(plan, step, step.commit);
  const parents = await stillJoining(ws, newParents);
  const redone = await mergeParents(ws, plan, step.oldParents, labels);
  const fresh = await mergeParents(ws, plan, parents, labels);
  if (!redone || !fresh) {
    throw new CannotRebuild(
      `the octopus merge ${named(step)} has conflicts between its parents, and cannot be rebuilt`,
      'Flatten it with --linearize, or redo it as merges of two parents each.',
    );
  }
  const trees = { base: redone.tree, onto: fresh.tree, commit: await ws.store.treeOf(step.commit) };
  const carried = await relabel(ws.store, await ws.merger(plan.strategyOptions).trees(trees), labels);
  const clashingWith = (other: MergeResult): string[] =>
    pathsOf(carried.stages).filter((path) => other.stages.some((entry) => entry.path === path));

  if (parents.length === 1) {
    // What the merge once resolved has been resolved again in the commits beneath it.
    const superseded = clashingWith(redone);
    const warning = `the merge ${named(step)} resolved ${listed(superseded)} differently; the newer resolution stands`;
    return {
      parents,
      merge: await favouringNewMerge(ws, plan, trees, carried, superseded),
      ...(superseded.length ? { warning } : {}),
    };
  }
  if (fresh.clean) return { parents, merge: carried };
  const clashing = clashingWith(fresh);
  const rest = await favouringNewMerge(ws, plan, trees, carried, clashing);
  const open = await unsettled(ws, redone, fresh, rest.tree, clashing);
  const stages = [...open.stages, ...rest.stages];
  const notes = [...open.notes, ...rest.notes];
  return {
    parents,
    merge: { tree: rest.tree, clean: rest.clean && !stages.length && !notes.some(isConflict), stages, notes, labels },
  };
}

/** Says what flattening a merge loses, if anything. */
export async function lostByFlattening(
  ws: Workspace,
  plan: Plan,
  step: StepOf<'flatten'>,
): Promise<string | undefined> {
  const redone = await mergeParents(ws, plan, step.oldParents, markerLabels(plan, step, step.commit));
  if (!redone) return `--linearize loses any edits made in the octopus merge ${named(step)}`;
  const edited = await changedPaths(ws.store, redone.tree, await ws.store.treeOf(step.commit));
  return edited.length
    ? `--linearize loses the edits that the merge ${named(step)} made to ${listed(edited)}`
    : undefined;
}
