/** The command line against git rebase, git replay and jj, and against itself at other sizes. */
import { basename } from 'node:path';
import { gitVersion, hasProgram, type Repo } from '#test-support/repo';
import { race, snapshot, type Contender, type Race } from './race.ts';
import { addStack, cloneWithBase, FILE_CHOICES } from './real-stack.ts';
import { SHAPES, lastTopic, topics, workload, type Shape } from './workloads.ts';

const HAS_REPLAY = gitVersion >= 53;
const HAS_HISTORY = gitVersion >= 54;
const REBASE = ['git', 'rebase', '--update-refs', 'main'];
const ONTO_MAIN = ['git-replant', '--onto', 'main', '--branches=t/*'];

const trees = (repo: Repo) => () => repo.git('for-each-ref', '--format=%(refname) %(tree)', 'refs/heads/t');
const contender = (name: string, repo: Repo, command: string[], result?: () => string): Contender => ({
  name,
  repo,
  command,
  result,
  restore: snapshot(repo),
});
const replaying = (name: string, repo: Repo, command: string[]) => contender(name, repo, command, trees(repo));
const gitReplay = (repo: Repo) => ['git', 'replay', '--onto', 'main', '^main', ...topics(repo)];
const checkedOut = (repo: Repo) => repo.copy('checked-out').on(lastTopic(repo));

function jj(original: Repo): Contender {
  const repo = original.copy('jj');
  repo.env = { ...repo.env, JJ_USER: 'Dev', JJ_EMAIL: 'dev@example.com' };
  repo.did('jj git init --git-repo=.');
  const command = ['jj', '--ignore-working-copy', 'rebase', '-b', 'bookmarks(glob:"t/*")', '-d', 'main'];
  return contender('jj', repo, command, () => trees(repo.did('jj --ignore-working-copy git export'))());
}

export function replays(top: Repo, runs: number): Race[] {
  const shapes = { ...SHAPES, 'renames, a tenth edited': { ...SHAPES.renames, editedInMove: 0.1 } };
  return Object.entries(shapes).map(([title, shape]) => {
    const repo = workload(top, 'repo', shape);
    const files = checkedOut(repo);
    const contenders = [
      replaying('git-replant', repo, ONTO_MAIN),
      replaying('git-replant, checked out', files, ONTO_MAIN),
      HAS_REPLAY && replaying('git replay', repo, gitReplay(repo)),
      // One rebase cannot move branches that fork.
      !shape.forks && replaying('git rebase', files, REBASE),
      hasProgram('jj') && jj(repo),
    ];
    return race(
      title,
      contenders.filter((each) => each !== false),
      runs,
    );
  });
}

/** `sources` are the paths of real repositories. */
export function real(top: Repo, runs: number, sources: readonly string[]): Race[] {
  if (sources.length === 0) console.log('  Name a repository with --real <path> to measure this.');
  return sources.flatMap((source) =>
    FILE_CHOICES.map((choice) => {
      const repo = addStack(cloneWithBase(top, source, 'repo'), choice);
      const upstream = `${repo.git('rev-list', '--count', 'base..main')} upstream commits`;
      const contenders = [
        replaying('git-replant, checked out', repo, ONTO_MAIN),
        replaying('git rebase', repo, REBASE),
      ];
      return race(`${basename(source)}, ${upstream}, on files that upstream ${choice}`, contenders, runs);
    }),
  );
}

/** A fix to the lowest of twelve commits, and a new message for it. */
export function edits(top: Repo, runs: number): void {
  const repo = workload(top, 'repo', SHAPES.everyday);
  repo.on(lastTopic(repo));
  const lowest = repo.git('rev-list', '--reverse', 'base..HEAD').slice(0, repo.rev('HEAD').length);
  const history = () => repo.git('log', '--format=%T %s', 'base..HEAD') + trees(repo)();
  const editing = (name: string, command: string[]) => contender(name, repo, command, history);

  const rewording = [
    editing('git-replant reword', ['git-replant', 'reword', lowest, '-m', 'reworded']),
    ...(HAS_HISTORY
      ? [editing('git history reword', ['env', 'GIT_EDITOR=echo reworded >', 'git', 'history', 'reword', lowest])]
      : []),
  ];
  race('everyday, a new message', rewording, runs);

  const [path = ''] = repo.git('diff-tree', '-r', '--name-only', '--no-commit-id', lowest).split('\n');
  const stageFix = () => repo.write({ [path]: repo.read(path).replace('branch 0, step 0', 'fixed') }).git('add', path);
  const byGit = `git commit --fixup=${lowest} && git -c sequence.editor=: rebase -i --autosquash --update-refs base`;
  const fixing = [
    editing('git-replant absorb', ['git-replant', 'absorb']),
    editing('commit --fixup, rebase', ['sh', '-c', byGit]),
  ].map((each) => ({ ...each, prepare: stageFix }));
  race('everyday, a staged fix', fixing, runs);
}

export function growth(top: Repo, runs: number): void {
  const sized = (name: string, shape: Shape, ...flags: string[]) =>
    contender(name, workload(top, name, shape), [...ONTO_MAIN, ...flags]);
  const commits = [10_000, 1000].map((amount) => sized(`${amount} commits`, { ...SHAPES.long, commits: amount }));
  race('long, at two lengths', commits, runs);
  const upstream = [10_000, 1000, 100].map((amount) =>
    sized(`${amount} upstream`, { ...SHAPES.everyday, upstream: amount }, '--dry-run'),
  );
  race('everyday, searching upstream for merged commits', upstream, runs);
}

export function stacks(top: Repo, runs: number): void {
  const repo = workload(top, 'repo', SHAPES.forest);
  const judge = HAS_REPLAY ? [contender('git replay', repo, gitReplay(repo))] : [];
  for (const words of [['status'], ['sync', '--dry-run']]) {
    race('forest', [contender(words.join(' '), repo, ['git-replant', ...words]), ...judge], runs);
  }
}

export function sparse(top: Repo, runs: number): void {
  for (const [where, active] of [
    ['inside', 1000],
    ['mostly outside', 10_000],
  ] as const) {
    const repos = [100_000, 10_000].map((files) => {
      const repo = workload(top, `${files} files`, { ...SHAPES.everyday, files, active });
      return {
        name: `${files} files`,
        repo: repo.did('git sparse-checkout set --sparse-index lib/area0').on(lastTopic(repo)),
      };
    });
    for (const command of [['git-replant', 'reset', 'HEAD~4'], ONTO_MAIN]) {
      const contenders = repos.map(({ name, repo }) => contender(name, repo, command));
      race(`${command.slice(1, 3).join(' ')}, changes ${where} a cone of 1,000 files`, contenders, runs);
    }
  }
}
