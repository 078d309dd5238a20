/** Diffs for people to read, the same whatever the user's diff settings. */
import type { Oid } from '../model/objects.ts';
import type { Git } from './process.ts';

const PLAIN = ['--no-color', '--no-ext-diff', '--src-prefix=a/', '--dst-prefix=b/', '--no-relative'];
const config = { 'core.quotePath': 'false', 'log.showSignature': 'false', 'diff.noprefix': 'false' };

export function treeDiff(git: Git, before: Oid, after: Oid): Promise<string> {
  return git.text(['diff-tree', '--patch', '-M', ...PLAIN, before, after], { config });
}

export interface FileStat {
  path: string;
  /** Lines. Undefined for a binary file. */
  added: number | undefined;
  removed: number | undefined;
}

/** A file that was renamed goes by its new name. */
export async function fileStats(git: Git, before: Oid, after: Oid): Promise<FileStat[]> {
  const output = await git.text(['diff-tree', '-r', '--numstat', '-z', '-M', ...PLAIN, before, after], { config });
  const lines = (field = '-'): number | undefined => (field === '-' ? undefined : Number(field));
  const records = output.matchAll(/([-\d]+)\t([-\d]+)\t(?:\0[^\0]*\0)?([^\0]+)\0/g);
  return [...records].map(([, added, removed, path = '']) => ({ path, added: lines(added), removed: lines(removed) }));
}

export function rangeDiff(git: Git, old: readonly [Oid, Oid], next: readonly [Oid, Oid]): Promise<string> {
  return git.text(['range-diff', '--no-color', '--no-notes', old.join('..'), next.join('..')], { config });
}

/** The header, the message and the patch. For a merge, the patch is what its author changed after merging. */
export function showCommit(git: Git, commit: Oid): Promise<string> {
  return git.text(
    ['show', '--format=medium', '--no-decorate', '--remerge-diff', '--encoding=UTF-8', '-M', ...PLAIN, commit, '--'],
    { config },
  );
}

/** What is staged and what is not, together, against this commit. */
export function worktreeDiff(git: Git, commit: Oid): Promise<string> {
  return git.text(['diff-index', '--patch', '-M', ...PLAIN, commit, '--'], { config });
}
