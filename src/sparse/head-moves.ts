/** HEAD's recent moves as its reflog tells them, and the stashes that were made among them. */
import { changedFiles, type PathChange } from '../git/objects/trees.ts';
import { readReflog, readReflogs, type ReflogEntry } from '../git/reflog.ts';
import { cached } from '../model/lists.ts';
import type { Oid } from '../model/objects.ts';
import type { Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';

const MOVES_SEARCHED = 200;

export interface Move extends ReflogEntry {
  from: Oid;
  /** `reset` is plain git's, which `git stash` runs too. `switch` goes to a commit without making one. */
  kind: 'reset' | 'commit' | 'switch' | 'other';
}

export interface Stash {
  base: Oid;
  time: number;
  /** Untracked files included. */
  changes: PathChange[];
}

function kindOf(message: string): Move['kind'] {
  if (message.startsWith('reset:')) return 'reset';
  if (/^(?:commit|replant: (?:amend|absorb))/.test(message)) return 'commit';
  return /^checkout:|^[^:]*\((?:start|abort)\):/.test(message) ? 'switch' : 'other';
}

export class HeadMoves {
  private readonly changes = new Map<Move, Promise<PathChange[]>>();
  private branchLogs: Promise<Map<string, ReflogEntry[]>> | undefined;
  private stashes: Promise<Stash[]> | undefined;

  private constructor(
    private readonly ws: Workspace,
    /** Newest first. */
    readonly all: readonly Move[],
  ) {}

  static async read(ws: Workspace): Promise<HeadMoves> {
    const reflog = await readReflog(ws.git, 'HEAD', MOVES_SEARCHED + 1);
    const moves = reflog.flatMap((entry, n) => {
      const from = reflog[n + 1]?.oid;
      return from === undefined ? [] : [{ ...entry, from, kind: kindOf(entry.message) }];
    });
    return new HeadMoves(ws, moves);
  }

  since(move: Move): Move[] {
    return this.all.slice(0, this.all.indexOf(move));
  }

  changesOf(move: Move): Promise<PathChange[]> {
    return cached(this.changes, move, () => this.between(move.from, move.oid));
  }

  /** The branch that moved with HEAD, by its name today. Undefined if HEAD was detached, or the branch is gone. */
  async branchOf({ oid, message, time }: Move): Promise<Ref | undefined> {
    const { git, refs } = this.ws;
    this.branchLogs ??= readReflogs(
      git,
      refs.branches.map(({ name }) => name),
    );
    const logs = await this.branchLogs;
    const moved = refs.branches.filter(({ name }) =>
      logs.get(name)?.some((entry) => entry.oid === oid && entry.message === message && entry.time === time),
    );
    return moved.find(({ name }) => name === refs.currentBranch) ?? moved[0];
  }

  async stashesSince(move: Move): Promise<Stash[]> {
    this.stashes ??= this.readStashes();
    const visited = new Set([move, ...this.since(move)].map(({ oid }) => oid));
    return (await this.stashes).filter(({ base, time }) => visited.has(base) && time >= move.time);
  }

  private async readStashes(): Promise<Stash[]> {
    const { git, store } = this.ws;
    const visited = new Set(this.all.map(({ oid }) => oid));
    const stashes: Stash[] = [];
    for (const { oid, time } of await readReflog(git, 'refs/stash', MOVES_SEARCHED)) {
      const [base, , untracked] = (await store.commit(oid)).parents;
      if (base === undefined || !visited.has(base)) continue;
      const added = untracked ? await this.between(null, untracked) : [];
      stashes.push({ base, time, changes: [...(await this.between(base, oid)), ...added] });
    }
    return stashes;
  }

  private async between(before: Oid | null, after: Oid): Promise<PathChange[]> {
    const { store } = this.ws;
    return changedFiles(store, await store.treeOf(before), await store.treeOf(after));
  }
}
