/** What the reflogs and the operation log say about all local branches. */
import { readReflogs, type ReflogEntry } from '../git/reflog.ts';
import { headOf, listWorktrees } from '../git/worktrees.ts';
import { required } from '../model/errors.ts';
import { addTo } from '../model/lists.ts';
import type { Oid } from '../model/objects.ts';
import { BRANCH_PREFIX, isBranch, shortRefName, type Ref, type RefUpdate } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { BranchLog } from './branch-log.ts';
import { counterpart, trackedRef } from './remotes.ts';

/** Further back, reading a HEAD's reflog would cost more than it tells. */
const MOST_HEAD_ENTRIES = 5000;

/** What the operation log adds to the reflogs. */
export interface LoggedOperation {
  id: string;
  title: string;
  refs: readonly RefUpdate[];
  takesIn: readonly Oid[];
  /** The branches that it left with no commit of their own, because all were merged. */
  merged: readonly string[];
  undone: boolean;
}

interface Checkout {
  from: string;
  oid: Oid;
  time: number;
}

/** By the short name of the branch that was switched to, newest first. */
async function readCheckouts(ws: Workspace): Promise<{ past: Map<string, Checkout[]>; present: Set<string> }> {
  const worktrees = await listWorktrees(ws.repo);
  const heads = await Promise.all(worktrees.map((worktree) => headOf(ws.repo, worktree)));
  const names = worktrees.map(({ id }) => {
    if (id === ws.repo.here.id) return 'HEAD';
    return id === '' ? 'main-worktree/HEAD' : `worktrees/${id}/HEAD`;
  });
  const past = new Map<string, Checkout[]>();
  for (const entries of (await readReflogs(ws.git, names, MOST_HEAD_ENTRIES)).values()) {
    for (const { oid, time, message } of entries) {
      const [, from, to] = /^checkout: moving from (\S+) to (\S+)$/.exec(message) ?? [];
      if (from && to) addTo(past, to, { from, oid, time });
    }
  }
  return { past, present: new Set(heads.flatMap((head) => ('branch' in head ? head.branch : []))) };
}

function loggedMoves(operations: readonly LoggedOperation[]): Map<string, ReflogEntry[]> {
  const moves = new Map<string, ReflogEntry[]>();
  for (const { refs, title } of operations) {
    for (const { ref, old, new: next } of refs) {
      if (next) addTo(moves, ref, { oid: next, message: `replant: ${title}`, time: 0 });
      if (old) addTo(moves, ref, { oid: old, message: '', time: 0 });
    }
  }
  return moves;
}

export class BranchLogs {
  private readonly byFormerName = new Map<string, string[]>();

  private constructor(
    private readonly ws: Workspace,
    private readonly logs: ReadonlyMap<string, BranchLog>,
    private readonly checkouts: Awaited<ReturnType<typeof readCheckouts>>,
    /** Newest first. */
    private readonly operations: readonly LoggedOperation[],
  ) {
    for (const [ref, { names }] of logs) for (const name of names) addTo(this.byFormerName, name, ref);
  }

  static async read(ws: Workspace, operations: readonly LoggedOperation[]): Promise<BranchLogs> {
    const { branches } = ws.refs;
    const names = branches.map(({ name }) => name);
    const [reflogs, checkouts] = await Promise.all([readReflogs(ws.git, names), readCheckouts(ws)]);
    const logged = loggedMoves(operations);
    const logOf = (ref: Ref): BranchLog =>
      new BranchLog(ref, reflogs.get(ref.name) ?? logged.get(ref.name) ?? [], reflogs.has(ref.name));
    return new BranchLogs(ws, new Map(branches.map((ref) => [ref.name, logOf(ref)])), checkouts, operations);
  }

  of({ name }: Ref): BranchLog {
    return required(this.logs.get(name), `log of ${name}`);
  }

  /** The local branch that this one was started from, by its full name of today. */
  sourceOf(ref: Ref): string | undefined {
    const { creation, names } = this.of(ref);
    if (!creation) return undefined;
    const switches = this.checkouts.past.get(names.at(-1) ?? '') ?? [];
    const start =
      creation.startPoint === 'HEAD'
        ? switches.findLast(({ oid, time }) => oid === creation.oid && time >= creation.time)?.from
        : creation.startPoint.replace(BRANCH_PREFIX, '');
    // A name may have passed to another branch since.
    const hadThatTip = (name: string): boolean =>
      this.logs.get(name)?.tips.some(({ oid }) => oid === creation.oid) ?? false;
    return this.byFormerName.get(start ?? '')?.find((name) => name !== ref.name && hadThatTip(name));
  }

  /** The local branch that is set as its upstream. */
  trackedBranchOf({ name }: Ref): string | undefined {
    const tracked = trackedRef(this.ws, shortRefName(name));
    return tracked !== undefined && isBranch(tracked) ? tracked : undefined;
  }

  wasCheckedOut(ref: Ref): boolean {
    const { names, creation } = this.of(ref);
    const switches = names.flatMap((name) => this.checkouts.past.get(name) ?? []);
    return this.checkouts.present.has(ref.name) || switches.some(({ time }) => time >= (creation?.time ?? 0));
  }

  /** Whether the remote has, or had, a branch of its name. */
  wasPushed(ref: Ref): boolean {
    const { names, isFromItsRemote } = this.of(ref);
    const name = shortRefName(ref.name);
    const upstream = this.ws.repo.config.get(`branch.${name}.merge`);
    return isFromItsRemote || counterpart(this.ws, name) !== undefined || names.includes(shortRefName(upstream ?? ''));
  }

  /** It was put at another branch's tip, and has had no commit of its own and no push since. */
  isMerePointer(ref: Ref): boolean {
    const log = this.of(ref);
    return log.isFromALocalTip && log.isUntouched && !this.wasPushed(ref);
  }

  /** The commits that a branch has been at or has taken in. What was undone does not count. */
  knownCommits(ref: Ref): Oid[] {
    const moves = this.movesOf(ref);
    const undone = new Set(moves.filter(({ operation }) => operation.undone).map(({ update }) => update.new));
    const past = this.of(ref).tips.filter(({ oid }) => !undone.has(oid));
    const takenIn = moves.flatMap(({ operation }) => (operation.undone ? [] : operation.takesIn));
    return [...new Set([...past.map(({ oid }) => oid), ...takenIn])];
  }

  /** The operation that found the branch merged, if only other operations have moved it since. */
  operationThatFoundMerged(ref: Ref): LoggedOperation | undefined {
    let tip: Oid | null = ref.oid;
    for (const { operation, update } of this.movesOf(ref)) {
      if (operation.undone || update.new !== tip) continue;
      if (operation.merged.includes(update.ref)) return operation;
      tip = update.old;
    }
    return undefined;
  }

  private movesOf(ref: Ref): { operation: LoggedOperation; update: RefUpdate }[] {
    const names = this.of(ref).names.map((name) => BRANCH_PREFIX + name);
    return this.operations.flatMap((operation) => {
      const update = operation.refs.find((each) => names.includes(each.ref));
      return update ? [{ operation, update }] : [];
    });
  }
}
