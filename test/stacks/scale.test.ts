import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commonAncestor, MOST_IDS_AS_ARGUMENTS } from '../../src/git/history.ts';
import { Git } from '../../src/git/process.ts';
import { refsContaining } from '../../src/git/refs.ts';
import { appendAll, largest } from '../../src/model/lists.ts';
import { inOneOrder } from '../../src/oplog/plain-git/order.ts';
import { BaseHistory } from '../../src/stack/base-history.ts';
import { PastGraph } from '../../src/stack/past-graph.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { PROGRAM } from '../support/repo.ts';
import { newRepo, runs } from '../support/scenes.ts';

const upTo = (length) => Array.from({ length }, (_, n) => n);

/** Parents are named by their place in the list. Gives the commits' ids. */
function importCommits(repo, commits) {
  const data = (text) => `data ${text.length}\n${text}\n`;
  const identity = repo.git('var', 'GIT_COMMITTER_IDENT').replace(/>.*/, '>');
  const input = commits.flatMap(({ branch, parents = [], files = {} }, n) => [
    `commit refs/heads/${branch}\nmark :${n + 1}\n`,
    `committer ${identity} ${1.7e9 + n} +0000\n${data(`commit ${n}`)}`,
    ...parents.map((parent, place) => `${place ? 'merge' : 'from'} :${parent + 1}\n`),
    ...Object.entries(files).map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`),
    `get-mark :${n + 1}\n`,
  ]);
  return repo.git('fast-import', '--quiet', '--force', { input: input.join('') }).split('\n');
}

const emptyRepo = () => newRepo().did('git symbolic-ref HEAD refs/heads/unborn');

test('no command needs a deeper call stack for a taller stack of branches', () => {
  const repo = emptyRepo();
  const stack = upTo(400).map((n) => ({ branch: `b${n}`, parents: [n + 1 - Number(n === 0)], files: { f: `${n}` } }));
  importCommits(repo, [{ branch: 'main' }, { branch: 'main', parents: [0], files: { g: 'g' } }, ...stack]);
  const before = repo.branches();
  const cramped = (...args) => repo.run(process.execPath, ['--stack-size=100', PROGRAM, ...args]).stdout;
  expect(cramped('status')).toContain('400 branches in 1 stack');
  cramped('sync');
  expect(repo.git('rev-parse', 'b399~400')).toBe(before.main);
  cramped('undo');
  expect(repo.branches()).toEqual(before);
});

test.each([
  ['adds a new line', 'last\n', 'base\n', ''],
  ['adds a line that the file had at the start', 'an old line\n', 'an old line\n', 'more\n'],
])('a squash is found among the many runs of a tall stack, where its last commit %s', (_, end, start, extra) => {
  const repo = emptyRepo();
  const texts = ['draft\n', `${end}${extra}`, ...upTo(60).map((n) => `${end}${extra}${n}\n`)];
  const stack = texts.map((f, n) => ({ branch: `b${n}`, parents: [n + 1 - Number(n === 0)], files: { f } }));
  const squash = { branch: 'main', parents: [0], files: { f: texts[1], review: 'added in review\n' } };
  importCommits(repo, [{ branch: 'main', files: { f: start } }, squash, ...stack]);
  const merged = repo.json('status').branches.filter((branch) => branch.merged);
  expect(merged.map(({ name }) => name)).toEqual(['b0', 'b1']);
});

test('two edits of a file 1,500 directories deep are merged', () => {
  const repo = emptyRepo();
  const path = `${'d/'.repeat(1500)}file`;
  const version = (first, last) => ({ [path]: `${first}\n2\n3\n4\n${last}\n` });
  importCommits(repo, [
    { branch: 'main', files: version(1, 5) },
    { branch: 'main', parents: [0], files: version('main', 5) },
    { branch: 'topic', parents: [0], files: version(1, 'topic') },
  ]);
  repo.replant('--onto', 'main', 'main..topic');
  expect(repo.show(`topic:${path}`)).toBe('main\n2\n3\n4\ntopic\n');
});

test('lists longer than the call stack are joined, measured and put in order', () => {
  const list = [];
  appendAll(list, upTo(200_000));
  expect(largest(list)).toBe(199_999);
  // The clock ran backwards, so each operation has to wait for all the newer ones.
  const logged = upTo(20_000).map((time) => ({ time, title: 'sync', refs: [] }));
  expect(inOneOrder({ branches: [], heads: [] }, logged, []).map(({ time }) => time)).toEqual(upTo(20_000));
});

test('git is asked about more commits than fit on a command line', async () => {
  const repo = emptyRepo();
  const [root, fork, early, late] = importCommits(repo, [
    { branch: 'main' },
    { branch: 'main', parents: [0] },
    { branch: 'early', parents: [0] },
    { branch: 'late', parents: [1] },
  ]);
  const git = new Git(repo.path, repo.env);
  const filler = Array(MOST_IDS_AS_ARGUMENTS).fill(late);
  expect(await commonAncestor(git, [...filler, fork])).toBe(fork);
  expect(await commonAncestor(git, [early, ...filler])).toBe(root);
  expect(await refsContaining(git, [early, ...filler], ['refs/heads'])).toEqual([
    'refs/heads/early',
    'refs/heads/late',
  ]);
});

test('what is read once for all branches equals what git says of each', async () => {
  const distances = fc.uniqueArray(fc.nat(3), { minLength: 1, maxLength: 2 });
  const graphs = fc.array(distances, { minLength: 9, maxLength: 12 });
  const property = fc.asyncProperty(graphs, fc.nat(5), async (backs, older) => {
    const repo = emptyRepo();
    const commits = [[], ...backs].map((back, n) => ({
      branch: n === 2 ? 'main' : `b${n}`,
      parents: [...new Set(back.map((distance) => Math.max(0, n - 1 - distance)))],
    }));
    const ids = importCommits(repo, commits);
    const list = (...args) =>
      repo
        .git('rev-list', ...args)
        .split('\n')
        .filter(Boolean);
    const [base, trunk] = [ids.at(-1), ids[2]];
    const ws = await Workspace.open(repo.path, repo.env);
    try {
      const history = new BaseHistory(ws, base, ids.slice(older));
      const past = new PastGraph(ws, () => ids.slice(0, -1));
      const line = list('--first-parent', base);
      const inBase = list(base);
      for (const [n, commit] of ids.entries()) {
        const other = ids[(n * 5 + 3) % ids.length];
        expect(await past.isAncestor(other, commit)).toBe(repo.contains(commit, other));
        const only = await past.commitsOnlyIn([commit], [other, trunk]);
        expect(only.toSorted()).toEqual(list(commit, `^${other}`, '^main').sort());
        expect(await history.countBeyond([commit])).toBe(list(base, `^${commit}`).length);
        if (!inBase.includes(commit)) continue;
        expect(await history.bypasses(commit)).toBe(!line.includes(commit));
        const merges = list('--ancestry-path', '--merges', base, `^${commit}`);
        const found = await history.mergeOf(commit);
        expect(found === undefined).toBe(merges.length === 0);
        if (!found) continue;
        expect(list('--ancestry-path', '--merges', found.merge, `^${commit}`)).toEqual([found.merge]);
        expect(repo.git('merge-base', '--all', `${found.merge}^`, commit)).toContain(found.fork);
      }
    } finally {
      await ws.close();
    }
  });
  await fc.assert(property, runs(3));
});
