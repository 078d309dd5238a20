/** Questions about the commit graph. */
import { join } from 'node:path';
import { inBatches } from '../model/lists.ts';
import type { CommitGraph } from '../model/graph.ts';
import type { Oid } from '../model/objects.ts';
import { terminated } from '../text/bytes.ts';
import { readText } from './files.ts';
import type { Git } from './process.ts';
import type { Repository } from './repository.ts';

/** Where a git cannot read ids from its input. So many fit the shortest command line, Windows' 32,767 characters. */
export const MOST_IDS_AS_ARGUMENTS = 400;

export interface Walk {
  tips: readonly Oid[];
  excluded: readonly Oid[];
  options?: readonly string[];
}

function revList(git: Git, { tips, excluded, options = [] }: Walk, format: string[]): Promise<string[]> {
  const input = terminated([...tips, ...excluded.map((oid) => `^${oid}`)], '\n');
  return git.lines(['rev-list', ...format, ...options, '--stdin'], { input });
}

export async function listCommits(git: Git, walk: Walk): Promise<Oid[]> {
  return walk.tips.length ? revList(git, walk, []) : [];
}

export async function readGraph(git: Git, walk: Walk): Promise<CommitGraph> {
  const lines = walk.tips.length ? await revList(git, walk, ['--topo-order', '--parents']) : [];
  return new Map(
    lines.map((line) => {
      const [oid = '', ...parents] = line.split(' ');
      return [oid, parents];
    }),
  );
}

export async function isAncestor(git: Git, ancestor: Oid, descendant: Oid): Promise<boolean> {
  return ancestor === descendant || (await git.ask(['merge-base', '--is-ancestor', ancestor, descendant])) === '';
}

export async function mergeBases(git: Git, a: Oid, b: Oid): Promise<Oid[]> {
  return (await git.ask(['merge-base', '--all', a, b]))?.split('\n') ?? [];
}

/** A commit that all of these contain, if there is one. */
export async function commonAncestor(git: Git, commits: readonly Oid[]): Promise<Oid | undefined> {
  let ancestor: Oid | undefined;
  for (const batch of inBatches(commits, MOST_IDS_AS_ARGUMENTS)) {
    ancestor = await git.ask(['merge-base', '--octopus', ...(ancestor ? [ancestor] : []), ...batch]);
    if (ancestor === undefined) break;
  }
  return ancestor;
}

/** The commits at which a shallow clone's history is cut off. */
export function shallowBoundary(repo: Repository): Set<Oid> {
  return new Set(readText(join(repo.commonDir, 'shallow'))?.split('\n').filter(Boolean));
}

export async function countCommits(git: Git, walk: Walk): Promise<number> {
  return Number((await revList(git, walk, ['--count']))[0]);
}

/** Descendants before their ancestors, and otherwise by date. */
export async function newestFirst(git: Git, commits: readonly Oid[]): Promise<Oid[]> {
  if (commits.length < 2) return [...commits];
  const oldest = await commonAncestor(git, commits);
  const order = await listCommits(git, { tips: commits, excluded: oldest ? [oldest] : [], options: ['--date-order'] });
  const wanted = new Set(commits);
  return [...order, ...(oldest ? [oldest] : [])].filter((commit) => wanted.has(commit));
}

/** The newest commits of the walk that change these files or directories, merges aside. */
export async function commitsTouching(
  git: Git,
  { tips, excluded, options = [] }: Walk,
  paths: readonly string[],
  most: number,
): Promise<Oid[]> {
  const usable = paths.filter((path) => path && !/[\r\n]/.test(path));
  if (usable.length === 0) return [];
  const input = terminated([...tips, ...excluded.map((oid) => `^${oid}`), '--', ...usable], '\n');
  const args = ['rev-list', '--no-merges', '--topo-order', `--max-count=${most}`, ...options, '--stdin'];
  return git.withLiteralPaths().lines(args, { input });
}

/** The full names of the branches, remote branches and tags that contain the commit. */
export function refsContaining(git: Git, commit: Oid): Promise<string[]> {
  return git.lines([
    'for-each-ref',
    '--format=%(refname)',
    `--contains=${commit}`,
    'refs/heads',
    'refs/remotes',
    'refs/tags',
  ]);
}

/** Those that none of the others contains. */
export async function independentCommits(git: Git, commits: readonly Oid[]): Promise<Oid[]> {
  return commits.length < 2 ? [...commits] : git.lines(['merge-base', '--independent', ...commits]);
}
