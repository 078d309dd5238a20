/** Branches that moved while a stop was waiting are never overwritten. */
import { isAncestor, readGraph } from '../git/history.ts';
import { ReplantError } from '../model/errors.ts';
import { shortOid, type Oid } from '../model/objects.ts';
import type { Move, Plan, Position, Step } from '../model/plan.ts';
import { shortRefName } from '../model/refs.ts';
import { detailOf } from '../plan/graft.ts';
import { matchesGlob } from '../text/glob.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface MovedBranchPolicy {
  /** Replays their new commits too. */
  includeNew?: boolean;
  /** Globs of branches to leave where they are. */
  except?: string[];
}

function refusal({ ref }: Move, now: Oid, canInclude: boolean): ReplantError {
  const name = shortRefName(ref);
  const leave = shellLine(['git', 'replant', '--continue', `--except=${name}`]);
  return new ReplantError(
    `${name} has moved to ${shortOid(now)} since the replay began, and will not be overwritten`,
    `${canInclude ? 'To take its new commits along: git replant --continue --include-new. ' : ''}To leave it where it is: ${leave}`,
  );
}

async function withNewCommits(ws: Workspace, plan: Plan, steps: Step[], move: Move, now: Oid): Promise<Move> {
  const planned = new Map<Oid, Position>(steps.map(({ commit, id }) => [commit, { step: id }]));
  // Where commits are copied onto a branch, a step's commit is not part of that branch.
  if (plan.mode === 'advance' || plan.mode === 'revert') planned.clear();
  planned.set(move.old, move.to);
  const place = (commit: Oid): Position => planned.get(commit) ?? { commit };
  const graph = await readGraph(ws.git, { tips: [now], excluded: [move.old, plan.target.oid] });
  for (const [commit, parents] of [...graph].reverse()) {
    if (planned.has(commit) || !parents.some((parent) => planned.has(parent))) continue;
    const { subject } = await ws.store.summary(commit);
    const id = `${commit}.new`;
    steps.push({
      id,
      commit,
      subject,
      branch: shortRefName(move.ref),
      onto: place(parents[0] ?? move.old),
      ...detailOf(parents, undefined, place),
    });
    planned.set(commit, { step: id });
  }
  return { ref: move.ref, old: now, to: place(now) };
}

export async function accountForMovedBranches(
  ws: Workspace,
  plan: Plan,
  { includeNew, except = [] }: MovedBranchPolicy,
): Promise<Plan> {
  const steps = [...plan.steps];
  const moves: Move[] = [];
  const warnings = [...plan.warnings];
  for (const move of plan.moves) {
    const name = shortRefName(move.ref);
    const now = move.ref === 'HEAD' ? move.old : ws.refs.get(move.ref)?.oid;
    if (except.some((glob) => glob === name || matchesGlob(glob, name))) continue;
    if (now === undefined) warnings.push(`${name} was deleted while the replay waited, and stays deleted`);
    else if (now === move.old) moves.push(move);
    else {
      const hasGrown = await isAncestor(ws.git, move.old, now);
      if (!hasGrown || !includeNew) throw refusal(move, now, hasGrown);
      moves.push(await withNewCommits(ws, plan, steps, move, now));
    }
  }
  return { ...plan, steps, moves, warnings };
}
