/** What a command has to say. The plain output, the JSON and the screens are all made from it. */
import type { Conflict } from './conflict.ts';
import type { Sides } from './merge.ts';
import type { Oid } from './objects.ts';
import type { CommitResult, Halt } from './outcome.ts';
import type { RefUpdate } from './refs.ts';

export interface RefReport extends RefUpdate {
  /** A forecast has no new ids, so `new` alone cannot tell a move from a deletion. */
  action: 'move' | 'create' | 'delete';
  /** For a push: where the ref is. */
  remote?: string;
}

export interface CommitReport {
  old: Oid;
  new: Oid | null;
  subject: string;
  result: CommitResult;
  branch: string;
  reason?: string;
  /** The commit that already holds the change. */
  upstream?: Oid;
}

export interface StopReport {
  reason: Halt['reason'];
  commit: Oid;
  subject: string;
  branch: string;
  /** The stopped commit's place among the plan's commits, from 1. */
  position: number;
  total: number;
  /** The commit that the stopped one is being put on. */
  onto: Oid;
  sides: Sides<string>;
  scratch: boolean;
}

/** A stack that sync did not touch. */
export interface LeftAside {
  branches: string[];
  reason: string;
  command: string;
}

export interface BranchStatus {
  name: string;
  oid: Oid;
  /** The branch beneath it in its stack, if there is one. */
  parent: string | null;
  base: string | null;
  /** Its own commits above its parent, oldest first. */
  commits: { oid: Oid; subject: string; upstream: boolean }[];
  /** Commits of the base that it lacks. */
  behind: number;
  /** When its last commit was made, in seconds. */
  time: number;
  current: boolean;
  worktree: string | null;
  merged: boolean;
  needsRestack: boolean;
  needsPush: boolean;
  remote: 'none' | 'same' | 'ahead' | 'behind' | 'diverged';
  /** How its parent, its base and its being merged are known, a sentence each. */
  evidence: { parent?: string; base?: string; merged?: string };
  /** What a sync would do to it. Absent until that has been forecast. */
  sync?: 'current' | 'clean' | 'conflict' | 'skipped';
}

export interface HistoryItem {
  id: string;
  /** ISO 8601, in UTC. */
  time: string;
  title: string;
  kind: string;
  undone: boolean;
  refs: RefUpdate[];
  /** For discarded edits: the command that brings them back. */
  restore?: string;
  /** In place of `restore`, once `git gc` has removed the edits. */
  gone?: boolean;
}

export interface Finding {
  id: string;
  message: string;
  paths: string[];
  /** What --fix does about it; null where only the user can decide. */
  fix: string | null;
  fixed: boolean;
}

export interface ResetReport {
  mode: string;
  target: Oid;
  /** Paths whose index entry or file changes, inside the cone and outside it. */
  inside: string[];
  outside: string[];
  /** Paths outside the cone that git status shows afterwards. */
  visible: string[];
  /** Paths whose uncommitted changes go. */
  discarded: string[];
}

/** A sentence. Where it only names a command, `action` lets a screen that has a key for that leave it out. */
export type Advice = string | { text: string; action: 'undo' | 'repair' };

export function adviceText(advice: Advice): string {
  return typeof advice === 'string' ? advice : advice.text;
}

export interface Report {
  outcome: 'done' | 'stopped' | 'forecast' | 'partial' | 'idle';
  /** One sentence. */
  summary: string;
  warnings: string[];
  /** The one among the warnings that says why a stop cannot go on yet. It holds only until the next try. */
  obstacle?: string;
  /** What the user can do now. */
  next?: Advice[];
  /** Something waits for the user, or would: exit 1. */
  needsAttention?: boolean;
  /** The id in the operation log. */
  operation?: string;
  refs?: RefReport[];
  commits?: CommitReport[];
  conflicts?: Conflict[];
  stop?: StopReport;
  worktree?: string;
  leftAside?: LeftAside[];
  branches?: BranchStatus[];
  /** The text shows each branch's evidence too. The JSON always has it. */
  showsEvidence?: boolean;
  operations?: HistoryItem[];
  findings?: Finding[];
  reset?: ResetReport;
  files?: string[];
  /** Diffs, under their headings. */
  sections?: { title: string; text: string }[];
  /** For another program: printed exactly, and alone. */
  output?: Buffer;
}

export function refReport(update: RefUpdate): RefReport {
  return { ...update, action: update.new === null ? 'delete' : update.old === null ? 'create' : 'move' };
}

export function withWarnings(report: Report, warnings: readonly string[]): Report {
  return { ...report, warnings: [...new Set([...warnings, ...report.warnings])] };
}
