/** What commits change, for finding the same change in two places. */
import type { Oid, TreeEntry } from '../model/objects.ts';
import { records, terminated } from '../text/bytes.ts';
import type { PathChange } from './objects/trees.ts';
import type { Git } from './process.ts';

const DIFF_TREE = ['diff-tree', '--stdin', '-r', '--root', '--no-renames', '--no-ext-diff', '--ignore-submodules=none'];

function entry(mode = '', oid = ''): TreeEntry | undefined {
  return mode === '000000' ? undefined : { mode, oid };
}

/** The files that each commit changes. Merges and empty commits are left out. */
export async function changesByCommit(git: Git, commits: readonly Oid[]): Promise<Map<Oid, PathChange[]>> {
  const changes = new Map<Oid, PathChange[]>();
  if (commits.length === 0) return changes;
  const fields = records(await git.run([...DIFF_TREE, '--raw', '-z'], { input: terminated(commits, '\n') }));
  let current: PathChange[] = [];
  for (let n = 0; n < fields.length; n++) {
    const field = fields[n] ?? '';
    if (!field.startsWith(':')) {
      changes.set(field, (current = []));
      continue;
    }
    const [oldMode, newMode, oldOid, newOid] = field.slice(1).split(' ');
    current.push({ path: fields[++n] ?? '', before: entry(oldMode, oldOid), after: entry(newMode, newOid) });
  }
  return changes;
}

/** A patch's added and removed lines, each with its sign and without whitespace or its file's name. */
function editedLines(patch: string): string[] {
  return patch.split(/^diff --git /m).flatMap((file) => {
    const hunks = file.indexOf('\n@@');
    const header = hunks < 0 ? file : file.slice(0, hunks);
    const modes = [...header.matchAll(/^(old|new|new file|deleted file) mode (\d+)/gm)].map(
      ([, side = '', mode]) => `${side.startsWith('new') ? '+' : '-'} mode ${mode}`,
    );
    const [, before, after] = header.includes('\nBinary files ') ? (/^index (\w+)\.\.(\w+)/m.exec(header) ?? []) : [];
    const lines = hunks < 0 ? [] : (file.slice(hunks).match(/(?<=\n)[-+][^\n]*/g) ?? []);
    const blobs = before && after ? [`- blob ${before}`, `+ blob ${after}`] : [];
    return [...modes, ...blobs, ...lines.map((line) => line.replace(/[ \t\r]+/g, ''))];
  });
}

/** The edited lines of each pair of trees, sorted. Like a patch id, they can only nominate a match. */
export async function editsOf(git: Git, pairs: readonly (readonly [Oid, Oid])[]): Promise<string[][]> {
  if (pairs.length === 0) return [];
  // diff-tree echoes a line that names no object, which keeps the answers apart.
  const divider = '=divider=';
  const input = pairs.flatMap((pair) => [divider, pair.join(' ')]);
  const options = ['--patch', '--unified=0', '--full-index', '--no-textconv'];
  const output = await git.run([...DIFF_TREE, ...options], { input: terminated(input, '\n') });
  const patches = `\n${output.toString('latin1')}`.split(new RegExp(`\n${divider}(?=\n)`)).slice(1);
  return patches.map((patch) => editedLines(patch).sort());
}

/** Each renamed file's old name, by its new name. Without `similar`, only files that moved unchanged. */
export async function renamesBetween(
  git: Git,
  before: Oid,
  after: Oid,
  similar: boolean,
): Promise<Map<string, string>> {
  const options = ['-r', '-z', '--name-status', '--diff-filter=R', similar ? '-M' : '-M100%'];
  const fields = records(await git.run(['diff-tree', ...options, before, after]));
  return new Map(fields.flatMap((_, n) => (n % 3 ? [] : [[fields[n + 2] ?? '', fields[n + 1] ?? ''] as const])));
}
