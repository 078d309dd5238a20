/** The CPU time of commands at ten times the branches, and on a very tall stack and a very deep path. */
import type { Repo } from '#test-support/repo';
import { required } from '../../src/model/errors.ts';
import { median, snapshot } from './race.ts';
import { deepPath, manyBranches, type Stacks } from './scale-workloads.ts';

const [FEW, MANY] = [500, 5000];
const HEIGHT = 5;
const MOST_RUNS = 3;
const PATIENCE_MILLISECONDS = 600_000;

interface Workload {
  title: string;
  shape: Pick<Stacks, 'isPushed' | 'fates'>;
  /** Each runs on what the one before has left. */
  commands: string[];
}

const WORKLOADS: Workload[] = [
  { title: 'local stacks', shape: {}, commands: ['sync'] },
  {
    title: 'pushed stacks, with reflogs and settings',
    shape: { isPushed: true },
    commands: ['status', 'sync', 'push --all --dry-run', 'history --all', 'undo'],
  },
  {
    title: 'pushed stacks, of which half are merged, amended, conflicting or behind their remote',
    shape: { isPushed: true, fates: ['squashed', 'merged', 'amended', 'conflicting', 'extended on the remote'] },
    commands: ['sync'],
  },
];

/** User and system time, with that of every git. */
function cpuSeconds(repo: Repo, command: string, code = 0): number {
  const line = `TIMEFORMAT='%U %S'; time git-replant ${command} >/dev/null`;
  const { stderr } = repo.run('bash', ['-c', line], { code, env: { LC_ALL: 'C' }, timeout: PATIENCE_MILLISECONDS });
  const [, user, system] = required(/([\d.]+) ([\d.]+)\n$/.exec(stderr) ?? undefined, 'the time');
  return Number(user) + Number(system);
}

/** The median for each command. */
function measure(top: Repo, { shape, commands }: Workload, branches: number, runs: number): number[] {
  const repo = manyBranches(top, 'repo', { ...shape, stacks: branches / HEIGHT, height: HEIGHT });
  const restore = runs > 1 ? snapshot(repo) : undefined;
  // A sync that leaves a stack aside says so with its exit code.
  const code = shape.fates?.includes('conflicting') ? 1 : 0;
  const rounds = Array.from({ length: runs }, () => {
    const times = commands.map((command) => cpuSeconds(repo, command, code));
    restore?.();
    return times;
  });
  return commands.map((_, n) => median(rounds.map((times) => required(times[n], 'a measurement'))));
}

const row = (name: string, ...seconds: number[]): string =>
  `    ${name.padEnd(30)}${seconds.map((each) => `${each.toFixed(2).padStart(8)} s`).join('')}`;

/** The sync has to have moved `tip`, and the undo to have brought it back. */
function syncAndUndo(title: string, repo: Repo, tip: string): void {
  console.log(`  ${title}`);
  for (const command of ['status', 'sync', 'undo']) {
    console.log(row(command, cpuSeconds(repo, command)));
    if (repo.contains(tip, 'main') !== (command === 'sync')) throw new Error(`${command} left ${tip} in a wrong place`);
  }
}

export function scale(top: Repo, runs: number): void {
  for (const workload of WORKLOADS) {
    console.log(`  ${workload.title}: CPU time at ${FEW} and ${MANY} branches`);
    const few = measure(top, workload, FEW, Math.min(runs, MOST_RUNS));
    const many = measure(top, workload, MANY, 1);
    for (const [n, command] of workload.commands.entries()) {
      const [small, large] = [required(few[n], command), required(many[n], command)];
      console.log(`${row(command, small, large)}  ${(large / small).toFixed(1)} times`);
    }
  }
  syncAndUndo('one stack of 2,000 branches', manyBranches(top, 'repo', { stacks: 1, height: 2000 }), 't/0-1999');
  syncAndUndo('a path 1,500 directories deep', deepPath(top, 'repo', 1500), 't/deep');
}
