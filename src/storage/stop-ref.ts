/**
 * While a stop waits, a ref holds all that it needs, since a reflog can expire. Its commit also lists the branches as
 * they were when the stop was staged, which tells a rename made since from an older one. Stops of earlier releases
 * have no such ref.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readFileAt } from '../git/lookup.ts';
import type { RefSnapshot } from '../git/refs.ts';
import type { Repository, Worktree } from '../git/repository.ts';
import { MODE, type Oid, type TreeEntry } from '../model/objects.ts';
import { branchEnds, positionsBeneath } from '../model/plan.ts';
import type { Ref, RefUpdate } from '../model/refs.ts';
import { toBytes } from '../text/bytes.ts';
import { nowInSeconds } from '../text/time.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Stop } from './stop-file.ts';

const PREFIX = 'refs/replant/stop/';
const LINKED_PREFIX = `${PREFIX}worktree-`;
const BRANCH_LIST = 'branches';

/** Shared by all worktrees, because `git gc` does not see the private refs of the others. */
function stopRef({ id }: Worktree): string {
  return id ? LINKED_PREFIX + id : `${PREFIX}main`;
}

export interface NeededObjects {
  commits: Oid[];
  contents: TreeEntry[];
}

/** All that `git gc` must leave for the stop to go on or be aborted. A new id in a plan or a stop belongs here. */
export function objectsNeededBy({ plan, halt, home, results, resolutions, resolvedAhead = [] }: Stop): NeededObjects {
  const positions = [...branchEnds(plan), ...plan.steps.flatMap(positionsBeneath)];
  const statements = plan.steps.flatMap((step) => (step.kind === 'upstream' ? (step.statements ?? []) : []));
  const commits = [
    ...halt.parents,
    plan.target.oid,
    ...(home.oid ? [home.oid] : []),
    ...[...plan.moves, ...(plan.deletions ?? [])].map(({ old }) => old),
    ...plan.steps.map(({ commit }) => commit),
    ...statements.flatMap(({ head, mergeCommit }) => (mergeCommit ? [head, mergeCommit] : [head])),
    ...positions.flatMap((position) => ('commit' in position ? position.commit : [])),
    ...[...results.values()].map(({ at }) => at),
  ];
  const trees = [
    halt.merge.tree,
    ...(halt.resolved ? [halt.resolved.conflicted] : []),
    ...resolutions.flatMap(({ conflicted, resolved }) => [conflicted, resolved]),
    ...(plan.absorbs ? [plan.absorbs] : []),
    ...(plan.absorption ? [plan.absorption.head, plan.absorption.index] : []).flatMap(({ before, after }) => [
      before,
      after,
    ]),
    ...plan.steps.flatMap((step) => ('trees' in step && step.trees ? [step.trees.before, step.trees.after] : [])),
  ];
  const decided = resolvedAhead.flatMap(({ entries }) => entries.flatMap(({ entry }) => entry ?? []));
  const files = [...halt.merge.stages, ...decided].filter(({ mode }) => mode !== MODE.submodule);
  return {
    commits: [...new Set(commits)],
    contents: [...trees.map((oid) => ({ mode: MODE.tree, oid })), ...files.map(({ mode, oid }) => ({ mode, oid }))],
  };
}

/** A commit with a parent for each step would clutter `git log --all --graph`. */
async function withoutParents({ store }: Workspace, commits: readonly Oid[]): Promise<Oid[]> {
  const read = await Promise.all(commits.map((commit) => store.commit(commit)));
  const parents = new Set(read.flatMap((commit) => commit.parents));
  return commits.filter((commit) => !parents.has(commit));
}

export async function holdStop(ws: Workspace, stop: Stop): Promise<RefUpdate[]> {
  const { store, refs } = ws;
  const list = refs.branches.map(({ name, oid }) => `${oid} ${name}\n`).join('');
  const { commits, contents } = objectsNeededBy(stop);
  const entries = new Map(contents.map((entry) => [entry.oid, entry]));
  entries.set(BRANCH_LIST, { mode: MODE.file, oid: store.add('blob', toBytes(list)) });
  const tree = store.add('tree', store.treeFormat.patch(Buffer.alloc(0), entries));
  const parents = await withoutParents(ws, commits);
  const holder = store.addCarrier(tree, parents, 'kept by git-replant while a replay waits\n', nowInSeconds());
  const ref = stopRef(ws.repo.here);
  const old = refs.get(ref)?.oid ?? null;
  return old === holder ? [] : [{ ref, old, new: holder }];
}

/** Also releases the stops of worktrees that have been removed. */
export function releaseStop({ repo, refs }: Workspace): RefUpdate[] {
  const isOrphan = (name: string): boolean =>
    name.startsWith(LINKED_PREFIX) && !existsSync(join(repo.commonDir, 'worktrees', name.slice(LINKED_PREFIX.length)));
  return refs
    .under(PREFIX)
    .filter(({ name }) => name === stopRef(repo.here) || isOrphan(name))
    .map(({ name, oid }) => ({ ref: name, old: oid, new: null }));
}

/** Undefined for a stop that has no ref. */
export async function branchesAtStop(repo: Repository, refs: RefSnapshot, owner: Worktree): Promise<Ref[] | undefined> {
  const holder = refs.get(stopRef(owner));
  const list = holder && (await readFileAt(repo.git, holder.oid, BRANCH_LIST));
  if (list === undefined) return undefined;
  const lines = list.split('\n').filter(Boolean);
  return lines.map((line) => {
    const [oid = '', name = ''] = line.split(' ');
    return { name, oid };
  });
}

/** The objects of this worktree's stop that `git gc` has removed. A stop that has its ref loses none. */
export async function lostObjects(ws: Workspace, stop: Stop): Promise<Set<Oid>> {
  if (ws.refs.get(stopRef(ws.repo.here))) return new Set();
  const { commits, contents } = objectsNeededBy(stop);
  const trees = contents.filter(({ mode }) => mode === MODE.tree);
  return new Set(await ws.store.missing([...commits, ...trees.map(({ oid }) => oid)]));
}
