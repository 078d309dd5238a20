/** The intent, written before acting: one line of JSON, then a line for each thing that was started or done. */
import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { readText, writeAtomically } from '../git/files.ts';
import type { Repository } from '../git/repository.ts';
import { decodeStored, encodeStored, type StoredFormat } from '../storage/versioned-file.ts';
import type { Effect, PathTransition, Transaction } from '../model/effects.ts';
import { birthOf } from './processes.ts';
import { head, oid, pathTransitions, refUpdate, settingFields, strings } from '../storage/schemas.ts';

const worktree = v.string();
const text = v.nullable(v.string());
const effect: v.GenericSchema<Effect> = v.variant('kind', [
  v.object({ kind: v.literal('switch'), worktree, before: oid, after: oid }),
  v.object({ kind: v.literal('paths'), worktree, paths: pathTransitions }),
  v.object({ kind: v.literal('head'), worktree, message: v.string(), before: head, after: head }),
  v.object({ kind: v.literal('marker'), worktree, name: v.string(), before: text, after: text }),
  v.object({
    kind: v.literal('scratch'),
    worktree,
    owner: v.string(),
    held: v.optional(v.array(oid)),
    before: v.nullable(oid),
    after: v.nullable(oid),
  }),
  v.object({ kind: v.literal('setting'), ...settingFields }),
  v.object({ kind: v.literal('record'), path: v.string(), after: text }),
  v.object({ kind: v.literal('stash'), commit: oid, message: v.string() }),
]);

const JOURNAL_FORMAT: StoredFormat<Transaction> = {
  name: 'the journal of an interrupted operation',
  version: 2,
  schema: v.object({
    title: v.string(),
    first: v.array(effect),
    refs: v.array(refUpdate),
    last: v.array(effect),
    warnings: v.optional(strings),
  }),
  hint: 'Check your branches with "git status" and "git reflog", then delete that file.',
};

export interface GitCall {
  pid: number;
  birth: string;
  time: number;
}

export interface Interrupted {
  /** Each effect that was started has, as its `before`, what was really there. */
  transaction: Transaction;
  /** How many of the first effects were started. */
  started: number;
  /** How many of them are known to have run to their end. */
  finished: number;
  committed: boolean;
  calls: GitCall[];
}

const FOUND = 'found ';
const TAKEN_BACK = 'taken-back ';

/** Follows the notes on the first effects. */
function progressOf(
  first: readonly Effect[],
  notes: readonly string[],
): { first: Effect[]; started: number; finished: number } {
  const progress = { first: [...first], started: 0, finished: 0 };
  for (const note of notes) {
    const next = progress.first[progress.started];
    if (note === 'effect') progress.finished = progress.started++;
    else if (note === 'done') progress.finished = progress.started;
    else if (note === 'refused') progress.started = progress.finished;
    else if (note === `${TAKEN_BACK}${progress.started - 1}`) {
      progress.started--;
      progress.finished = progress.started;
    } else if (note.startsWith(FOUND) && next?.kind === 'paths') {
      const found = new Map(parseFound(note.slice(FOUND.length)).map(({ path, before }) => [path, before]));
      const paths = next.paths.map((each) => ({ ...each, before: found.get(each.path) ?? each.before }));
      progress.first[progress.started] = { ...next, paths };
    }
  }
  return progress;
}

/** A line that was cut short belongs to an effect that never started. */
function parseFound(json: string): PathTransition[] {
  try {
    return v.parse(pathTransitions, JSON.parse(json));
  } catch {
    return [];
  }
}

export class Journal {
  private readonly path: string;

  constructor(private readonly repo: Repository) {
    this.path = join(repo.commonDir, 'replant', 'journal');
  }

  get exists(): boolean {
    return existsSync(this.path);
  }

  begin(transaction: Transaction): void {
    writeAtomically(this.repo, this.path, encodeStored(JOURNAL_FORMAT, transaction));
  }

  /** An effect is about to start, has run to its end, or was refused with nothing written; or the refs have moved. */
  note(what: 'effect' | 'done' | 'refused' | 'committed'): void {
    appendFileSync(this.path, `${what}\n`);
  }

  /** Where the next effect's paths stand otherwise than it says. */
  noteFound(paths: readonly PathTransition[]): void {
    if (paths.length) appendFileSync(this.path, `${FOUND}${JSON.stringify(paths)}\n`);
  }

  /** So that recovery can wait for a git that outlived us, and can tell its lock files from other people's. */
  noteGit(pid: number): void {
    this.noteIfPossible(`git ${pid} ${birthOf(pid)} ${Date.now()}`);
  }

  /** So that a rollback that is cut short does not take its own work for the user's. */
  noteTakenBack(effect: number): void {
    this.noteIfPossible(`${TAKEN_BACK}${effect}`);
  }

  read(): Interrupted | undefined {
    const [intent, ...notes] = readText(this.path)?.split('\n') ?? [];
    if (intent === undefined) return undefined;
    const calls = notes.map((line) => line.split(' ')).filter((words) => words[0] === 'git' && words.length === 4);
    const transaction = decodeStored(JOURNAL_FORMAT, intent, this.path);
    const { first, started, finished } = progressOf(transaction.first, notes);
    return {
      transaction: { ...transaction, first },
      started,
      finished,
      committed: notes.includes('committed'),
      calls: calls.map(([, pid, birth = '-', time]) => ({ pid: Number(pid), birth, time: Number(time) })),
    };
  }

  end(): void {
    rmSync(this.path, { force: true });
  }

  private noteIfPossible(line: string): void {
    try {
      appendFileSync(this.path, `${line}\n`);
    } catch {
      // On a full disk, taking the effects back matters more than this note.
    }
  }
}
