/** What commits change, for finding the same change in two places. */
import type { Oid } from '../model/objects.ts';
import { records, terminated } from '../text/bytes.ts';
import { gitFailure, type Git } from './process.ts';

const DIFF_TREE = ['diff-tree', '--stdin', '-r', '--root', '--no-renames', '--no-ext-diff', '--ignore-submodules=none'];

/** The paths that each commit changes. Merges and empty commits are left out. */
export async function pathsByCommit(git: Git, commits: readonly Oid[]): Promise<Map<Oid, string[]>> {
  const fields = records(await git.run([...DIFF_TREE, '--raw', '-z'], { input: terminated(commits, '\n') }));
  const paths = new Map<Oid, string[]>();
  let current: string[] = [];
  for (let n = 0; n < fields.length; n++) {
    const field = fields[n] ?? '';
    if (field.startsWith(':')) current.push(fields[++n] ?? '');
    else paths.set(field, (current = []));
  }
  return paths;
}

/** Ids without context lines, so that a change is recognised where its surroundings differ. */
export async function patchIds(
  git: Git,
  commits: readonly Oid[],
  direction: 'forward' | 'reverse' = 'forward',
): Promise<Map<Oid, string>> {
  const options = ['--patch', '--unified=0', '--full-index', '--no-prefix', ...(direction === 'reverse' ? ['-R'] : [])];
  const diff = git.start([...DIFF_TREE, ...options]);
  const hash = git.start(['patch-id', '--stable']);
  const output: Buffer[] = [];
  diff.child.stdout.pipe(hash.child.stdin);
  hash.child.stdout.on('data', (chunk: Buffer) => output.push(chunk));
  diff.child.stdin.end(terminated(commits, '\n'));

  const hashed = await hash.exit;
  diff.child.stdout.resume();
  const diffed = await diff.exit;
  if (hashed.code !== 0) throw gitFailure('patch-id', hashed);
  if (diffed.code !== 0) throw gitFailure('diff-tree', diffed);
  return new Map(
    records(Buffer.concat(output), '\n').map((line) => {
      const [id = '', commit = ''] = line.split(' ');
      return [commit, id];
    }),
  );
}
