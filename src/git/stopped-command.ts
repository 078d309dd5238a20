/** What git has noted about a rebase, merge, cherry-pick, revert or am of its own that waits in a worktree. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Oid } from '../model/objects.ts';
import type { GitCommandName } from '../model/report.ts';
import { readText } from './files.ts';
import { isPlainIndex } from './index-scan.ts';
import { countCommits } from './history.ts';
import { readMarker } from './markers.ts';
import { readRef } from './refs.ts';
import { usesReftable, type Repository, type Worktree } from './repository.ts';

export interface StoppedCommand {
  name: GitCommandName;
  /** What it is doing to HEAD. A patch names the commit that it was made from, which may not be in this repository. */
  applying?: { how: 'pick' | 'revert' | 'merge' | 'patch'; commits: Oid[] };
  /** Why a rebase waits, where that is not a conflict. */
  waitsFor?: 'pause' | 'exec' | 'empty';
  /** The first line of the message that it would commit with. */
  subject?: string;
  /** For a rebase: the ref that it will move, the new base, and the original of the stopped commit. */
  rebase?: { ref: string | undefined; onto: Oid | undefined; original: Oid | undefined };
  /** Where --abort goes back to, if that is not HEAD. */
  start?: Oid;
  position: number;
  total: number;
}

const STATE_FILES = [
  'rebase-merge',
  'rebase-apply/next',
  'MERGE_HEAD',
  'REVERT_HEAD',
  'CHERRY_PICK_HEAD',
  'sequencer/todo',
];
const MAKES_A_COMMIT = /^(?:p|pick|r|reword|e|edit|s|squash|f|fixup|m|merge|revert) /;

function linesIn({ gitDir }: Worktree, name: string): string[] {
  return (readText(join(gitDir, name)) ?? '').split(/\r?\n/).filter(Boolean);
}

function has({ gitDir }: Worktree, name: string): boolean {
  return existsSync(join(gitDir, name));
}

function rebaseIn(worktree: Worktree, directory: string, original: Oid | undefined): Partial<StoppedCommand> {
  const [headName] = linesIn(worktree, `${directory}/head-name`);
  const ref = headName?.startsWith('refs/') ? headName : undefined;
  return {
    rebase: { ref, onto: linesIn(worktree, `${directory}/onto`)[0], original },
    start: linesIn(worktree, `${directory}/orig-head`)[0],
  };
}

/** `git am`, and the rebase that is built on it. */
async function readPatchSeries(worktree: Worktree): Promise<StoppedCommand> {
  const first = (name: string): string | undefined => linesIn(worktree, `rebase-apply/${name}`)[0];
  const position = Number(first('next') ?? 1);
  const series = { position, total: Number(first('last') ?? 1), subject: first('final-commit') };
  if (has(worktree, 'rebase-apply/applying')) {
    const [, source] = /^From ([0-9a-f]{40,64}) /.exec(first(String(position).padStart(4, '0')) ?? '') ?? [];
    const start = await readRef(worktree.git, 'ORIG_HEAD');
    return { name: 'am', ...series, start, applying: { how: 'patch', commits: source ? [source] : [] } };
  }
  const original = first('original-commit');
  const applying = original ? { how: 'pick' as const, commits: [original] } : undefined;
  return { name: 'rebase', ...series, ...rebaseIn(worktree, 'rebase-apply', original), applying };
}

function readTodoRebase(worktree: Worktree, merged: Oid[], picked: Oid | undefined): StoppedCommand {
  const done = linesIn(worktree, 'rebase-merge/done');
  const commitsIn = (lines: string[]): number => lines.filter((line) => MAKES_A_COMMIT.test(line)).length;
  const [original] = linesIn(worktree, 'rebase-merge/stopped-sha');
  const rebase: StoppedCommand = {
    name: 'rebase',
    position: commitsIn(done),
    total: commitsIn(done) + commitsIn(linesIn(worktree, 'rebase-merge/git-rebase-todo')),
    ...rebaseIn(worktree, 'rebase-merge', original),
  };
  const last = done.at(-1) ?? '';
  if (/^(?:x|exec) /.test(last)) return { ...rebase, waitsFor: 'exec' };
  if (/^m(?:erge)? /.test(last) && merged.length) return { ...rebase, applying: { how: 'merge', commits: merged } };
  // A squash or a fixup that conflicts is to amend HEAD too.
  const isCommitted = has(worktree, 'rebase-merge/amend') && !/^[sf]/.test(last);
  if (!original || isCommitted || !/^[presf]/.test(last)) return { ...rebase, waitsFor: 'pause' };
  return {
    ...rebase,
    applying: { how: 'pick', commits: [original] },
    waitsFor: picked === original ? 'empty' : undefined,
  };
}

/** A cherry-pick or a revert. Between two commits of a series, only the list of the rest is there. */
async function readSequence(
  worktree: Worktree,
  how: 'pick' | 'revert',
  commit: Oid | undefined,
): Promise<StoppedCommand> {
  const [start] = linesIn(worktree, 'sequencer/head');
  const head = start && (await readRef(worktree.git, 'HEAD'));
  const done = start && head ? await countCommits(worktree.git, { tips: [head], excluded: [start] }) : 0;
  const left = linesIn(worktree, 'sequencer/todo').length || 1;
  // The list still begins with a commit that the user has committed by hand.
  const position = commit ? done + 1 : Math.max(done, 1);
  return {
    name: how === 'pick' ? 'cherry-pick' : 'revert',
    applying: commit ? { how, commits: [commit] } : undefined,
    start,
    position,
    total: position + left - 1,
  };
}

/** Where one command was started during another, it is the inner one. */
export async function readStoppedCommand(repo: Repository, worktree: Worktree): Promise<StoppedCommand | undefined> {
  const merged = linesIn(worktree, 'MERGE_HEAD');
  const picked = (await readMarker(repo, worktree, 'CHERRY_PICK_HEAD'))?.trim();
  const reverted = (await readMarker(repo, worktree, 'REVERT_HEAD'))?.trim();
  const rebase = has(worktree, 'rebase-merge') ? readTodoRebase(worktree, merged, picked) : undefined;
  if (rebase?.applying?.how === 'merge' || rebase?.waitsFor === 'empty') return rebase;
  if (merged.length) {
    const [subject] = linesIn(worktree, 'MERGE_MSG');
    return { name: 'merge', applying: { how: 'merge', commits: merged }, subject, position: 1, total: 1 };
  }
  if (reverted) return readSequence(worktree, 'revert', reverted);
  if (picked) return readSequence(worktree, 'pick', picked);
  const [next] = linesIn(worktree, 'sequencer/todo');
  if (next) return readSequence(worktree, next.startsWith('revert') ? 'revert' : 'pick', undefined);
  return rebase ?? (has(worktree, 'rebase-apply/next') ? readPatchSeries(worktree) : undefined);
}

/** The commit that `git merge --squash` was given. */
export function squashedCommit(worktree: Worktree): Oid | undefined {
  return /^commit ([0-9a-f]{40,64})$/.exec(linesIn(worktree, 'SQUASH_MSG')[1] ?? '')?.[1];
}

/** Whether a command of git's waits, or a path is unmerged. It may block for as long as git takes to read the index. */
export function isStoppedByGit(repo: Repository, worktree: Worktree): boolean {
  if (worktree.root === undefined) return false;
  if (STATE_FILES.some((name) => has(worktree, name))) return true;
  const { git } = worktree;
  const refs = usesReftable(repo) ? ['CHERRY_PICK_HEAD', 'REVERT_HEAD'] : [];
  if (refs.some((name) => git.attemptNow(['show-ref', '--exists', name]).code === 0)) return true;
  if (isPlainIndex(worktree, repo.hash)) return false;
  return git.attemptNow(['ls-files', '--unmerged', '--sparse', '-z']).stdout.length > 0;
}
