/**
 * Takes a few real commits as a stack and the next one as the staged change, and absorbs it. Plain git then checks
 * that the index and the files are as they were, that the hunks add up, and that one undo gives back the start.
 */
import { parseArgs } from 'node:util';
import type { Repo } from '#test-support/repo';
import { prepareAbsorb } from '../../src/app/commands/absorb.ts';
import { prepareInversion } from '../../src/app/commands/undo.ts';
import { Session } from '../../src/app/session.ts';
import type { Prepared } from '../../src/app/prepared.ts';
import type { HunkReport, Report } from '../../src/model/report.ts';
import { forEachClone } from './clones.ts';

const STACK_COMMITS = 5;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { commits: { type: 'string', default: '100' } },
});

/** The newest commits that have a stack and its base beneath them with no merge among them. */
function samplesOf(repo: Repo): string[] {
  const listing = repo.git('rev-list', '--parents', 'HEAD').split('\n');
  const parentsOf = new Map(listing.map((line) => line.split(' ')).map(([commit = '', ...rest]) => [commit, rest]));
  const isLinear = (commit: string, depth: number): boolean => {
    const [parent, second] = parentsOf.get(commit) ?? [];
    return parent !== undefined && !second && (depth === 0 || isLinear(parent, depth - 1));
  };
  return [...parentsOf.keys()].filter((commit) => isLinear(commit, STACK_COMMITS)).slice(0, Number(values.commits));
}

/** The stack's commits are copied with the user as their author, since absorb leaves other people's alone. */
function stage(repo: Repo, commit: string): void {
  repo.sh(`top=$(git rev-parse ${commit}~${STACK_COMMITS + 1})
    git update-ref refs/heads/base $top
    for n in $(seq ${STACK_COMMITS} -1 1); do top=$(git commit-tree -p $top -m "commit $n" "${commit}~$n^{tree}"); done
    git update-ref refs/heads/topic $top
    git symbolic-ref HEAD refs/heads/topic
    git read-tree --reset -u ${commit}`);
}

/** The index's tree, and whatever the files have beyond it. */
function contents(repo: Repo): string {
  return repo.sh('git write-tree; git diff --binary; git ls-files --others');
}

/** Added minus removed lines, which is the same however a diff is cut into hunks. */
function growth(repo: Repo, from: string, paths: readonly string[]): number {
  const lengthAt = (commit: string, path: string): number =>
    repo.run('git', ['cat-file', 'blob', `${commit}:${path}`]).stdout.match(/[^\n]*\n|[^\n]+/g)?.length ?? 0;
  return paths.reduce((sum, path) => sum + lengthAt('topic', path) - lengthAt(from, path), 0);
}

async function applied(repo: Repo, prepare: (session: Session) => Promise<Prepared> | Prepared): Promise<Report> {
  const session = await Session.open(repo.path, { env: repo.env });
  try {
    return await (await prepare(session)).apply(session);
  } finally {
    await session.close();
  }
}

async function absorbed(repo: Repo): Promise<HunkReport[]> {
  const top = repo.rev('topic');
  const before = contents(repo);
  const report = await applied(repo, (session) => prepareAbsorb(session, {}, {}));
  if (report.kind !== 'change') throw new Error('it stopped');
  if (contents(repo) !== before) throw new Error('the index or the files changed');
  const { hunks = [] } = report;
  const placed = hunks.filter(({ commit }) => commit);
  if (placed.length === 0) {
    if (repo.rev('topic') !== top) throw new Error('the branch moved, though no hunk was placed');
    return hunks;
  }
  const namesOf = (some: HunkReport[]): string => [...new Set(some.map(({ path }) => path))].sort().join('\0');
  const differing = (...args: string[]): string =>
    repo
      .git('diff', '--name-only', '--no-renames', '-z', ...args, '--')
      .split('\0')
      .filter(Boolean)
      .sort()
      .join('\0');
  if (differing(top, 'topic') !== namesOf(placed)) throw new Error('the top commit changed in other files');
  if (differing('--cached') !== namesOf(hunks.filter(({ commit }) => !commit)))
    throw new Error('other files are still staged');
  const lines = placed.filter(({ kind }) => kind === 'lines');
  const expected = lines.reduce((sum, { added = 0, removed = 0 }) => sum + added - removed, 0);
  if (growth(repo, top, [...new Set(lines.map(({ path }) => path))]) !== expected)
    throw new Error('the top commit grew by other lines than the hunks have');
  await applied(repo, () => prepareInversion({ direction: 'undo' }));
  if (repo.rev('topic') !== top || contents(repo) !== before) throw new Error('undo did not give back the start');
  return hunks;
}

await forEachClone(positionals, async (repo, name) => {
  const samples = samplesOf(repo);
  repo.config({ 'replant.trunk': 'base' });
  const totals = { commits: samples.length, rewritten: 0, failures: 0, hunks: 0, placed: 0 };
  const stayed: Record<string, number> = {};
  for (const commit of samples) {
    stage(repo, commit);
    try {
      const hunks = await absorbed(repo);
      const placed = hunks.filter((hunk) => hunk.commit).length;
      totals.hunks += hunks.length;
      totals.placed += placed;
      totals.rewritten += Number(placed > 0);
      for (const { cause } of hunks) if (cause) stayed[cause] = (stayed[cause] ?? 0) + 1;
    } catch (error) {
      totals.failures++;
      process.exitCode = 1;
      console.error(`${commit}: ${String(error)}`);
    }
  }
  console.log(name, JSON.stringify({ ...totals, stayed }));
});
