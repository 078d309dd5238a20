/** What each command prints, as text and as JSON. Scripts rely on it, so a change here has to be meant. */
import { expect, test } from 'vitest';
import { clash, fork, sparse, stack, tower, withOrigin } from '../support/scenes.ts';
import { golden, repoWithFixedClock } from './support.ts';

function squashedBottom(repo) {
  const forge = withOrigin(tower(repo)).clone('forge');
  forge.did('git merge -q --squash origin/a').commit('a squashed', {}).did('git push -q origin main :a');
  return repo;
}

const treeConflicts = (repo) =>
  fork(
    { gone: 'old\n', 'dir/a': 'a\n', 'dir/b': 'b\n', blob: 'x\0' },
    { gone: null, dir: null, 'moved/a': 'a\n', 'moved/b': 'b\n', blob: 'y\0', both: 'up\n' },
    { gone: 'edited\n', 'dir/c': 'c\n', blob: 'z\0', both: 'mine\n' },
    repo,
  );

/** A step is the arguments of one command, or else a shell line that prepares the next. */
const SESSIONS = {
  replay: {
    start: stack,
    steps: [
      'status --verbose',
      '--onto main --dry-run',
      '--onto main',
      'review',
      'undo --dry-run',
      'undo',
      'redo',
      'history',
    ],
  },
  'advance-and-revert': { start: stack, steps: ['--advance main a..b', '--revert main main', '--onto main main..c'] },
  stop: {
    start: clash,
    steps: [
      '--onto main --dry-run',
      '--onto main',
      'status',
      '--continue',
      'resolve f --take nonsense',
      'resolve f --take both',
      '--continue',
      'undo',
      '--onto main',
      'resolve f --forget',
      '--skip',
    ],
  },
  'tree-conflicts': {
    start: treeConflicts,
    steps: ['--onto main', 'resolve gone --take keep', '--restage', '--abort'],
  },
  sync: {
    start: squashedBottom,
    steps: ['sync --dry-run --fetch', 'status', 'sync --prune', 'push --dry-run', 'push'],
  },
  'left-aside': { start: clash, steps: ['sync', 'sync --resolve', '--quit'] },
  edit: {
    start: tower,
    steps: [
      { shell: 'echo better > a1.txt; git add a1.txt' },
      'amend a~1',
      { shell: 'echo best > b1.txt; git commit -qa --fixup b~1' },
      'edit --autosquash',
      { shell: 'git switch -q a; git commit -q --amend -m reworded' },
      'restack',
      'restack',
      'export -o ../patches',
    ],
  },
  sparse: {
    start: (repo) => sparse(false, repo),
    steps: [
      'reset --dry-run HEAD~1',
      'reset --hard HEAD~1',
      'undo',
      { shell: 'git reset -q HEAD~1' },
      'doctor',
      'doctor --fix',
    ],
  },
  plumbing: {
    start: stack,
    steps: [
      'replay --onto main --ref-action=print main..b',
      '--onto main --ref-action=print',
      'replay --onto main main..b',
    ],
  },
  errors: { start: stack, steps: ['--onto nowhere', '--continue', 'undo', 'sync --prun', 'amend', 'help sync'] },
};

function withSortedKeys(_, value) {
  const isRecord = value !== null && typeof value === 'object' && !Array.isArray(value);
  return isRecord ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

function transcript({ start, steps }, asJson) {
  const repo = start(repoWithFixedClock());
  const parts = steps.map((step) => {
    if (step.shell) return `$ ${step.shell}\n${repo.sh(step.shell)}`;
    const { code, stdout, stderr } = repo.replant(...step.split(' '), ...(asJson ? ['--json'] : []), { code: null });
    const printed = stdout.startsWith('{') ? `${JSON.stringify(JSON.parse(stdout), withSortedKeys, 2)}\n` : stdout;
    return `$ git replant ${step}\n${printed}${stderr.replace(/^(?=.)/gm, 'stderr: ')}exit ${code}\n`;
  });
  return parts.join('\n').replaceAll(repo.env.HOME, '~');
}

for (const [name, session] of Object.entries(SESSIONS)) {
  test.each(['text', 'json'])(`${name}, as %s`, (form) => {
    const actual = transcript(session, form === 'json');
    expect(actual).toBe(golden(`commands/${name}.${form}.txt`, actual));
  });
}
