import type { IndexEntry, Oid, Stage } from '../model/objects.ts';
import { records, terminated } from '../text/bytes.ts';
import type { Git } from './process.ts';

const NO_RECURSION = { 'submodule.recurse': 'false' };

/** Reads "<mode> <oid> <stage>\t<path>". */
export function parseIndexEntry(record: string): IndexEntry {
  const tab = record.indexOf('\t');
  const [mode = '', oid = '', stage] = record.slice(0, tab).split(' ');
  return { path: record.slice(tab + 1), stage: Number(stage) as Stage, mode, oid };
}

export async function unmergedEntries(git: Git): Promise<IndexEntry[]> {
  return records(await git.run(['ls-files', '--unmerged', '--sparse', '-z'])).map(parseIndexEntry);
}

export function writeTree(git: Git): Promise<Oid> {
  return git.text(['write-tree'], { shielded: true });
}

/** Takes `old` out of the index, all stages of its paths, and puts `next` in. No file is touched. */
export async function replaceEntries(git: Git, old: readonly IndexEntry[], next: readonly IndexEntry[]): Promise<void> {
  const removals = [...old, ...next].map(({ oid, path }) => `0 ${oid} 0\t${path}`);
  const additions = next.map(({ mode, oid, stage, path }) => `${mode} ${oid} ${stage}\t${path}`);
  if (removals.length === 0) return;
  const input = terminated([...removals, ...additions]);
  await git.run(['update-index', '-z', '--index-info'], { input, shielded: true });
}

/** Stages these paths as they are on disk, deletions included. */
export async function stagePaths(git: Git, paths: readonly string[]): Promise<void> {
  if (paths.length === 0) return;
  const args = ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'];
  await git.run(args, { input: terminated(paths), shielded: true });
}

/** Takes the index and the files from one tree to another, as `git switch` does. Local changes ride along. */
export async function switchTrees(git: Git, from: Oid, to: Oid): Promise<void> {
  // read-tree takes a file whose timestamp is stale for a modified one.
  await git.ask(['update-index', '-q', '--ignore-submodules', '--refresh'], { shielded: true });
  await git.run(['read-tree', '-m', '-u', from, to], { config: NO_RECURSION, shielded: true });
}
