/** Repositories that are large in one way: many branches, one tall stack, or one deep path. */
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Repo } from '#test-support/repo';
import { required } from '../../src/model/errors.ts';
import { History, type FileText } from './workloads.ts';

/** What has happened to a stack since it was pushed. The first three concern its lowest branch. */
type Fate = 'squashed' | 'merged' | 'amended' | 'conflicting' | 'extended on the remote';

export interface Stacks {
  stacks: number;
  /** The branches in each stack. Each has one commit. */
  height: number;
  /** With reflogs, settings and a remote, and with each stack started from another commit of the trunk. */
  isPushed?: boolean;
  /** Each befalls one stack in ten. */
  fates?: Fate[];
}

interface Branch {
  name: string;
  parent: string;
  isAmended: boolean;
}

const UPSTREAM_COMMITS = 20;

/** No directory grows with the number of branches, so that a commit costs the same at every size. */
const pathOf = (stack: number) => `src/${[...String(stack).padStart(4, '0').slice(0, -1)].join('/')}/unit${stack}.c`;
const textOf = (stack: number, version: string) => `int stack_${stack}(void) {\n  return ${version};\n}\n`;

/** What `git switch -c`, `git commit` and `git push -u` would have left, which would take minutes to run. */
function addTracesOfUse(repo: Repo, branches: readonly Branch[]): void {
  const lines = repo.git('for-each-ref', '--format=%(refname) %(objectname) %(parent)').split('\n');
  const refs = new Map(
    lines.map((line) => line.split(' ')).map(([name, oid = '', parent = '']) => [name, { oid, parent }]),
  );
  const entry = (from: string, to: string, message: string) =>
    `${from} ${to} Dev <dev@example.com> 1700000000 +0000\t${message}\n`;
  for (const { name, parent, isAmended } of branches) {
    const tip = required(refs.get(`refs/heads/${name}`), name);
    const first = isAmended ? required(refs.get(`refs/remotes/origin/${name}`), name) : tip;
    const log = [
      entry('0'.repeat(tip.oid.length), tip.parent, `branch: Created from ${parent}`),
      entry(tip.parent, first.oid, `commit: ${name}`),
      isAmended ? entry(first.oid, tip.oid, `commit (amend): ${name}`) : '',
    ];
    const path = join(repo.path, '.git/logs/refs/heads', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, log.join(''));
    const settings = `[branch "${name}"]\n\tremote = origin\n\tmerge = refs/heads/${name}\n`;
    appendFileSync(join(repo.path, '.git/config'), settings);
  }
  repo.did(`git update-ref refs/remotes/origin/main main; git pack-refs --all
    git clone -q --bare . .git/origin.git; git remote add origin .git/origin.git
    git for-each-ref --format='%(objectname) refs/heads/%(refname:lstrip=3)' refs/remotes >.git/origin.git/packed-refs`);
}

export function manyBranches(top: Repo, name: string, { stacks, height, isPushed, fates = [] }: Stacks): Repo {
  const history = new History();
  const numbers = Array.from({ length: stacks }, (_, stack) => stack);
  const base = history.commit(
    'refs/tags/base',
    0,
    'base',
    numbers.map((stack) => [pathOf(stack), textOf(stack, 'base')]),
  );
  let trunk = base;
  const addToTrunk = (subject: string, file: FileText, commands = '') =>
    (trunk = history.commit('refs/heads/main', trunk, subject, [file], commands));
  const branches: Branch[] = [];
  for (const stack of numbers) {
    const fate = fates[stack % 10];
    const version = (text: string): FileText => [pathOf(stack), textOf(stack, text)];
    const header: FileText = [pathOf(stack).replace(/c$/, 'h'), `int stack_${stack}(void);\n`];
    let tip = isPushed ? addToTrunk(`before ${stack}`, ['NEWS', `${stack}\n`]) : base;
    for (let level = 0; level < height; level++) {
      const branch = `t/${stack}-${level}`;
      const [local, remote, start] = [`refs/heads/${branch}`, `refs/remotes/origin/${branch}`, tip];
      const [isLowest, isHighest] = [level === 0, level === height - 1];
      const isAmended = isLowest && fate === 'amended';
      tip = history.commit(local, start, branch, [version(`${level}`)]);
      if (isPushed) history.parts.push(`reset ${remote}\nfrom :${tip}\n`);
      if (isAmended) history.commit(local, start, branch, [version('0'), header]);
      if (isLowest && fate === 'squashed') addToTrunk(`squash ${branch}`, version('0'));
      if (isLowest && fate === 'merged') addToTrunk(`merge ${branch}`, version('0'), `merge :${tip}\n`);
      if (isLowest && fate === 'conflicting') addToTrunk(`rival of ${branch}`, version('rival'));
      if (isHighest && fate === 'extended on the remote') history.commit(remote, tip, 'declare it', [header]);
      branches.push({ name: branch, parent: isLowest ? 'main' : `t/${stack}-${level - 1}`, isAmended });
    }
  }
  for (let n = 0; n < UPSTREAM_COMMITS; n++) addToTrunk(`upstream ${n}`, ['NEWS', `upstream ${n}\n`]);
  const repo = history.into(top, name);
  if (isPushed) addTracesOfUse(repo, branches);
  return repo;
}

/** `main` and `t/deep` edit the two ends of one file. */
export function deepPath(top: Repo, name: string, depth: number): Repo {
  const history = new History();
  const version = (first: string, last: string): FileText[] => [
    [`${'d/'.repeat(depth)}file`, `${first}\n2\n3\n4\n5\n6\n${last}\n`],
  ];
  const base = history.commit('refs/tags/base', 0, 'base', version('1', '7'));
  history.commit('refs/heads/main', base, 'upstream', version('upstream', '7'));
  history.commit('refs/heads/t/deep', base, 'topic', version('1', 'topic'));
  return history.into(top, name);
}
