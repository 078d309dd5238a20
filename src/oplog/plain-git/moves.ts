/** The reflogs of all branches and of each worktree's HEAD, as moves from one commit to another. */
import { createHash } from 'node:crypto';
import { readReflogs, valuesAt, type ReflogEntry } from '../../git/reflog.ts';
import { listWorktrees } from '../../git/worktrees.ts';
import type { Oid } from '../../model/objects.ts';
import { toBytes } from '../../text/bytes.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { movesExistingBranch } from './messages.ts';

export interface Move extends ReflogEntry {
  ref: string;
  /** What the ref was called then. */
  nameThen: string;
  /** As in `ref@{2}`. */
  index: number;
  /** Absent where the reflog starts here. */
  old: Oid | undefined;
  id: string;
}

/** One list for each ref, newest first. */
export interface Moves {
  branches: Move[][];
  heads: Move[][];
}

/** The log's own ids are numbers. */
export function isGitId(id: string | undefined): boolean {
  return id?.startsWith('g') ?? false;
}

export function formerName({ message }: ReflogEntry): string | undefined {
  return /^Branch: renamed (\S+) to /.exec(message)?.[1];
}

/** An id is made from what the entry says, so it outlasts newer entries and a rename. Equal entries are counted. */
function withIds(moves: readonly Omit<Move, 'id'>[]): Move[] {
  const seen = new Map<string, number>();
  const oldestFirst = moves.toReversed().map((move) => {
    const content = [move.nameThen, move.time, move.oid, move.message].join('\n');
    const repeats = seen.get(content) ?? 0;
    seen.set(content, repeats + 1);
    const hash = createHash('sha256').update(toBytes(`${content}\n${repeats}`));
    return { ...move, id: `g${hash.digest('hex').slice(0, 8)}` };
  });
  return oldestFirst.reverse();
}

function branchMoves(ref: string, entries: readonly ReflogEntry[], valueBefore: Oid | undefined): Move[] {
  const moves: Omit<Move, 'id'>[] = [];
  let nameThen = ref;
  for (const [index, entry] of entries.entries()) {
    // `git branch -c` copies the reflog too, and what lies before that happened to the original.
    if (entry.message.startsWith('Branch: copied ')) break;
    moves.push({ ...entry, ref, nameThen, index, old: entries[index + 1]?.oid ?? valueBefore });
    nameThen = formerName(entry) ?? nameThen;
  }
  return withIds(moves);
}

async function readBranchMoves({ git, refs }: Workspace): Promise<Move[][]> {
  const names = refs.branches.map(({ name }) => name);
  const logs = [...(await readReflogs(git, names))];
  // Where older entries have expired, the oldest one still knows where it started.
  const cutShort = logs.filter(([, entries]) => movesExistingBranch(entries.at(-1)?.message ?? ''));
  const positions = cutShort.map(([ref, entries]) => ({ ref, index: entries.length }));
  const { values } = await valuesAt(git, positions);
  const before = new Map(positions.map(({ ref }, n) => [ref, values[n]]));
  return logs.map(([ref, entries]) => branchMoves(ref, entries, before.get(ref)));
}

async function readHeadMoves({ git, repo }: Workspace): Promise<Move[][]> {
  const names = (await listWorktrees(repo)).map(({ id }) => (id ? `worktrees/${id}/HEAD` : 'main-worktree/HEAD'));
  return [...(await readReflogs(git, names))].map(([ref, entries]) =>
    withIds(entries.map((entry, index) => ({ ...entry, ref, nameThen: ref, index, old: entries[index + 1]?.oid }))),
  );
}

export async function readMoves(ws: Workspace): Promise<Moves> {
  const [branches, heads] = await Promise.all([readBranchMoves(ws), readHeadMoves(ws)]);
  return { branches, heads };
}
