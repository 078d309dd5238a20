/** The uncommitted hunks, each with the commits that can take it and the one that it belongs to. */
import { readGraph } from '../git/history.ts';
import { renamesBetween } from '../git/patches.ts';
import { ReplantError, required } from '../model/errors.ts';
import type { CommitGraph } from '../model/graph.ts';
import { pathsOf, shortOid, type Oid } from '../model/objects.ts';
import type { Watch } from '../model/progress.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import { refuseTooMany } from '../plan/limits.ts';
import { writtenByOthers } from '../stack/authors.ts';
import { checkedOut } from '../stack/branch-graph.ts';
import { Protection, refsOfProtected } from '../stack/protected.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { readHistories } from './file-history.ts';
import { hunksBetween, readLines, type Hunk } from './hunks.ts';
import { ownerOf, type Staying, type Verdict } from './owners.ts';
import { byPath, clashesWithStaged, type StagedHunks } from './staged-hunks.ts';
import { placesOf, type Place } from './trace.ts';
import { readUncommitted, type Uncommitted } from './uncommitted.ts';

export interface TracedHunk {
  hunk: Hunk;
  /** The commits that can take it, newest first. */
  places: ReadonlyMap<Oid, Place>;
  verdict: Verdict;
}

export interface HunkSurvey {
  /** The checked-out branch, or a detached HEAD. */
  current: Ref;
  /** Its commits that no protected branch contains, children first. */
  stack: CommitGraph;
  protectedTips: Oid[];
  trees: Uncommitted;
  staged: StagedHunks;
  hunks: TracedHunk[];
}

const PARTLY_STAGED: Staying = { cause: 'partly-staged', reason: 'it overlaps a different change that is staged' };

/** Half of a rename must not go into a commit. */
async function renamedAway(ws: Workspace, { head, changed }: Uncommitted, hunks: Hunk[]): Promise<Set<string>> {
  const has = (kind: Hunk['kind']): boolean => hunks.some((hunk) => hunk.kind === kind);
  if (!has('deleted') || !has('new')) return new Set();
  return new Set((await renamesBetween(ws.store.expose([changed]), head, changed, true)).values());
}

function requireCheckedOut(ws: Workspace): Ref {
  if (ws.repo.here.root === undefined)
    throw new ReplantError('a bare repository has no changes to absorb', 'Run the command in a worktree.');
  const current = checkedOut(ws);
  if (!current) throw new ReplantError('the checked-out branch has no commit to absorb into', 'Make a commit first.');
  return current;
}

/** `changed` is the tree that the hunks lead to, where it is known already. */
export async function surveyHunks(ws: Workspace, all: boolean, watch: Watch, changed?: Oid): Promise<HunkSurvey> {
  const { store } = ws;
  const current = requireCheckedOut(ws);
  const protectedTips = new Protection(ws).lines.flatMap(refsOfProtected).map(({ oid }) => oid);
  if (protectedTips.length === 0) {
    throw new ReplantError(
      `${shortRefName(current.name)} has no base, so it has no current stack`,
      'Name the trunk with "git config replant.trunk <branch>".',
    );
  }
  const stack = await readGraph(ws.git, { tips: [current.oid], excluded: protectedTips });
  refuseTooMany(ws, stack.size);
  const read = await readUncommitted(ws, current.oid, all && !changed);
  const trees = { ...read, changed: changed ?? read.changed };
  const found = await hunksBetween(store, trees.head, trees.changed);
  const staged = byPath(trees.changed === trees.index ? found : await hunksBetween(store, trees.head, trees.index));
  const histories = await readHistories(ws, stack, current.oid, pathsOf(found.map(({ file }) => file)), watch);
  const renamed = await renamedAway(ws, trees, found);
  const byOthers = await writtenByOthers(ws, stack.keys());

  const checked = ({ hunk, places, verdict }: TracedHunk): Verdict => {
    if (renamed.has(hunk.file.path)) return { cause: 'renamed', reason: 'it is one half of a rename' };
    if (!('owner' in verdict)) return verdict;
    const owner = shortOid(verdict.owner);
    if (byOthers.has(verdict.owner))
      return { cause: 'other-author', reason: `it belongs to ${owner}, which someone else wrote` };
    if (places.has(verdict.owner)) return verdict;
    return { cause: 'several-owners', reason: `it belongs to ${owner}, but one side of a merge changed it since` };
  };
  const hunks: TracedHunk[] = [];
  for (const [path, ofFile] of byPath(found)) {
    const newest = required(histories.get(path), 'history of a file');
    const hasLines = ofFile.some(({ kind }) => kind === 'lines');
    const lineCount = hasLines ? (await readLines(store, required(newest.entry, 'changed file'))).length : 0;
    for (const hunk of ofFile) {
      const traced = { hunk, places: placesOf(stack, newest, hunk), verdict: ownerOf(stack, newest, hunk, lineCount) };
      if (clashesWithStaged(hunk, staged)) hunks.push({ hunk, places: new Map(), verdict: PARTLY_STAGED });
      else hunks.push({ ...traced, verdict: checked(traced) });
    }
  }
  return { current, stack, protectedTips, trees, staged, hunks };
}
