/** The command line against git rebase, git replay and jj, and against itself at other sizes. */
import { gitVersion, hasProgram } from '../../test/support/repo.ts';
import { race, snapshot } from './race.js';
import { SHAPES, topics, workload } from './workloads.js';

const HAS_REPLAY = gitVersion >= 53;
const ONTO_MAIN = ['git-replant', '--onto', 'main', '--branches=t/*'];

const trees = (repo) => () => repo.git('for-each-ref', '--format=%(refname) %(tree)', 'refs/heads/t');
const contender = (name, repo, command, result) => ({ name, repo, command, result, restore: snapshot(repo) });
const replaying = (name, repo, command) => contender(name, repo, command, trees(repo));
const gitReplay = (repo) => ['git', 'replay', '--onto', 'main', '^main', ...topics(repo)];
const checkedOut = (repo) => repo.copy('checked-out').on(topics(repo).at(-1));

function jj(original) {
  const repo = original.copy('jj');
  repo.env = { ...repo.env, JJ_USER: 'Dev', JJ_EMAIL: 'dev@example.com' };
  repo.did('jj git init --git-repo=.');
  const command = ['jj', '--ignore-working-copy', 'rebase', '-b', 'bookmarks(glob:"t/*")', '-d', 'main'];
  return contender('jj', repo, command, () => trees(repo.did('jj --ignore-working-copy git export'))());
}

export function replays(top, runs) {
  const shapes = { ...SHAPES, 'renames, a tenth edited': { ...SHAPES.renames, editedInMove: 0.1 } };
  return Object.entries(shapes).map(([title, shape]) => {
    const repo = workload(top, 'repo', shape);
    const files = checkedOut(repo);
    const contenders = [
      replaying('git-replant', repo, ONTO_MAIN),
      replaying('git-replant, checked out', files, ONTO_MAIN),
      HAS_REPLAY && replaying('git replay', repo, gitReplay(repo)),
      // One rebase cannot move branches that fork.
      !shape.forks && replaying('git rebase', files, ['git', 'rebase', '--update-refs', 'main']),
      hasProgram('jj') && jj(repo),
    ];
    return race(title, contenders.filter(Boolean), runs);
  });
}

export function growth(top, runs) {
  const sized = (name, shape, ...flags) => contender(name, workload(top, name, shape), [...ONTO_MAIN, ...flags]);
  const commits = [10_000, 1000].map((amount) => sized(`${amount} commits`, { ...SHAPES.long, commits: amount }));
  race('long, at two lengths', commits, runs);
  const upstream = [10_000, 1000, 100].map((amount) =>
    sized(`${amount} upstream`, { ...SHAPES.everyday, upstream: amount }, '--dry-run'),
  );
  race('everyday, searching upstream for merged commits', upstream, runs);
}

export function stacks(top, runs) {
  const repo = workload(top, 'repo', SHAPES.forest);
  const judge = HAS_REPLAY ? [contender('git replay', repo, gitReplay(repo))] : [];
  for (const words of [['status'], ['sync', '--dry-run']]) {
    race('forest', [contender(words.join(' '), repo, ['git-replant', ...words]), ...judge], runs);
  }
}

export function sparse(top, runs) {
  for (const [where, active] of [
    ['inside', 1000],
    ['mostly outside', 10_000],
  ]) {
    const repos = [100_000, 10_000].map((files) => {
      const repo = workload(top, `${files} files`, { ...SHAPES.everyday, files, active });
      return [`${files} files`, repo.did('git sparse-checkout set --sparse-index lib/area0').on(topics(repo).at(-1))];
    });
    for (const command of [['git-replant', 'reset', 'HEAD~4'], ONTO_MAIN]) {
      const contenders = repos.map(([name, repo]) => contender(name, repo, command));
      race(`${command.slice(1, 3).join(' ')}, changes ${where} a cone of 1,000 files`, contenders, runs);
    }
  }
}
