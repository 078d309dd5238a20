import { expect, test } from 'vitest';
import { propose } from '../../src/app/commands/replay.ts';
import { describeConflicts } from '../../src/conflict/explain/describe.ts';
import { conflictsOfHalt } from '../../src/conflict/sources/from-halt.ts';
import { NO_RESOLUTIONS, withResolutions } from '../../src/model/resolution.ts';
import { CommitWriter } from '../../src/replay/commit-writer.ts';
import { forecast, replay } from '../../src/replay/replay.ts';
import { ConflictFiles } from '../../src/resolve/conflict-files.ts';
import { editsOf } from '../../src/resolve/decisions.ts';
import { resolutionOfEdits } from '../../src/resolve/in-memory.ts';
import { resolverOf } from '../../src/resolve/resolver.ts';
import { fork, inSession, newRepo, text } from '../support/scenes.ts';

const [A, B] = [text({}, { name: 'alpha' }), text({}, { name: 'beta' })];

const planOf = async (session) => (await propose(session, { mode: 'onto', target: 'main', range: ['topic'] })).plan;
const resultsOf = ({ results }) => [...results.values()].map(({ result }) => result);

/** `choices` names a choice by the path of its conflict. Other conflicts stay open. */
async function resolving(ws, plan, halt, choices, known = NO_RESOLUTIONS) {
  const set = await conflictsOfHalt(ws, plan, halt);
  const described = await describeConflicts(set);
  const chosen = described.conflicts.filter(({ paths }) => paths[0] in choices);
  const resolutions = chosen.map(async (conflict) => {
    const { remedy } = conflict.choices.find(({ id }) => id === choices[conflict.paths[0]]);
    const files = new ConflictFiles(set, described, async () => new Map());
    return resolutionOfEdits(set, conflict, await editsOf(files, [{ conflict, remedy }]));
  });
  return withResolutions(known, await Promise.all(resolutions));
}

async function resolvingFirst(ws, plan, choices) {
  return resolving(ws, plan, (await forecast(ws, plan)).halts[0], choices);
}

const forecastWith = (ws, plan, resolutions) => forecast(ws, plan, {}, { resolver: resolverOf(ws, plan, resolutions) });

async function replayed(ws, plan, resolutions) {
  const outcome = await replay(
    ws,
    plan,
    await CommitWriter.forReal(ws, undefined),
    new Map(),
    {},
    resolverOf(ws, plan, resolutions),
  );
  const trees = await Promise.all([...outcome.results.values()].map(({ at }) => ws.store.treeOf(at)));
  return { ...outcome, trees };
}

/** Rebases with git, running one of the shell lines at each stop. Gives the tree of each new commit. */
function treesByGit(repo, fixes) {
  repo.git('rebase', 'main', { code: 1 });
  for (const [n, fix] of fixes.entries()) {
    repo.sh(`${fix}; git add -A`);
    repo.git('rebase', '--continue', { code: n === fixes.length - 1 ? 0 : 1, env: { GIT_EDITOR: 'true' } });
  }
  return repo.git('log', '--reverse', '--format=%T', 'main..topic').split('\n');
}

const KEEP_BOTH = "sed -i '/^[<=>]\\{7\\}/d' f";

test('the forecast goes on past each resolved conflict, and the replay then makes the trees that git does', async () => {
  const repo = fork({ f: text() }, { f: text({ 5: 'up', 25: 'up' }) }, { f: text({ 5: 'one' }) })
    .commit('second', { f: text({ 5: 'one', 25: 'two' }) })
    .commit('third', { f: text({ 5: 'one', 15: 'three', 25: 'two' }) });
  const before = repo.state();
  const { halts, trees } = await inSession(repo, async (session) => {
    const { ws } = session;
    const plan = await planOf(session);
    const first = await forecast(ws, plan);
    expect(resultsOf(first)).toEqual(['conflict', 'blocked', 'blocked']);

    const one = await resolving(ws, plan, first.halts[0], { f: 'both' });
    const second = await forecastWith(ws, plan, one);
    expect(resultsOf(second)).toEqual(['picked', 'conflict', 'blocked']);

    const both = await resolving(ws, plan, second.halts[0], { f: 'both' }, one);
    expect(resultsOf(await forecastWith(ws, plan, both))).toEqual(['picked', 'picked', 'picked']);
    return replayed(ws, plan, both);
  });
  expect(halts).toEqual([]);
  expect(repo.state()).toBe(before);
  expect(trees).toEqual(treesByGit(repo, [KEEP_BOTH, KEEP_BOTH]));
});

test.each([
  {
    kind: 'modify/delete',
    base: { f: A },
    upstream: { f: null },
    change: { f: B },
    choices: { f: 'keep' },
    fix: 'true',
  },
  {
    kind: 'rename/rename',
    base: { f: A },
    upstream: { f: null, g: A },
    change: { f: null, h: `${A}mine\n` },
    choices: { f: 'onto' },
    fix: 'rm h',
  },
  {
    kind: 'file/directory',
    base: {},
    upstream: { 'f/g': 'up\n' },
    change: { f: 'mine\n' },
    choices: { f: 'commit' },
    fix: 'rm -r f; mv f~* f',
  },
  {
    kind: 'directory-split',
    base: { 'd/a': A, 'd/b': B },
    upstream: { d: null, 'x/a': A, 'y/b': B },
    change: { 'd/n': 'new\n' },
    choices: { d: 'move-1' },
    fix: 'mv d/n x/n',
  },
])("a resolved $kind conflict gives git's tree", async ({ base, upstream, change, choices, fix }) => {
  const repo = fork(base, upstream, change);
  const { halts, trees } = await inSession(repo, async (session) => {
    const plan = await planOf(session);
    return replayed(session.ws, plan, await resolvingFirst(session.ws, plan, choices));
  });
  expect(halts).toEqual([]);
  expect(trees).toEqual(treesByGit(repo, [fix]));
});

test("a rebuilt merge consults resolutions too, and gives git's tree", async () => {
  const repo = newRepo().commit('base', { f: text() });
  repo.on('side', 'main').commit('side');
  repo.on('topic', 'main').commit('mine').git('merge', '--no-commit', 'side');
  repo.commit('merge', { f: text({ 5: 'in the merge' }) });
  repo.on('main').commit('up', { f: text({ 5: 'up' }) });
  const { halts, trees } = await inSession(repo.on('topic'), async (session) => {
    const plan = await planOf(session);
    return replayed(session.ws, plan, await resolvingFirst(session.ws, plan, { f: 'both' }));
  });
  repo.git('merge', 'main', { code: 1 });
  repo.write({ f: text({ 5: 'up\nin the merge' }) }).git('add', 'f');
  expect(halts).toEqual([]);
  expect(trees.at(-1)).toBe(repo.git('write-tree'));
});

test('a commit with one of two conflicts resolved halts for the other alone', async () => {
  const files = (word) => ({ f: text({ 5: word }), g: text({ 9: word }, { name: 'other' }) });
  await inSession(fork(files('old'), files('up'), files('mine')), async (session) => {
    const { ws } = session;
    const plan = await planOf(session);
    const { halts } = await replayed(ws, plan, await resolvingFirst(ws, plan, { f: 'commit' }));
    const { conflicts } = await describeConflicts(await conflictsOfHalt(ws, plan, halts[0]));
    expect(conflicts.map(({ paths }) => paths)).toEqual([['g']]);
    const { tree } = halts[0].merge;
    expect(await ws.store.expose([tree]).text(['show', `${tree}:f`])).toBe(files('mine').f.trimEnd());
  });
});

test.each([
  { change: 'another file', files: { other: 'other\n' }, result: 'picked' },
  { change: 'the conflicted file', files: { f: text({ 5: 'up', 25: 'later' }) }, result: 'conflict' },
])('after upstream changes $change, the commit comes out as $result', async ({ files, result }) => {
  const repo = fork({ f: text() }, { f: text({ 5: 'up' }) }, { f: text({ 5: 'mine' }) });
  await inSession(repo, async (session) => {
    const { ws } = session;
    const resolutions = await resolvingFirst(ws, await planOf(session), { f: 'both' });
    repo.on('main').commit('later', files).on('topic');
    await ws.refresh();
    expect(resultsOf(await forecastWith(ws, await planOf(session), resolutions))).toEqual([result]);
  });
});

test('a resolution that moves a file is not applied once upstream has added a file at that path', async () => {
  const repo = fork({ 'd/a': A, 'd/b': B }, { d: null, 'x/a': A, 'y/b': B }, { 'd/n': 'new\n' });
  await inSession(repo, async (session) => {
    const { ws } = session;
    const resolutions = await resolvingFirst(ws, await planOf(session), { d: 'move-1' });
    repo.on('main').commit('later', { 'x/n': 'theirs\n' }).on('topic');
    await ws.refresh();
    expect(resultsOf(await forecastWith(ws, await planOf(session), resolutions))).toEqual(['conflict']);
  });
});

test('a choice that would leave markers in a file does not settle the conflict', async () => {
  const repo = fork({ f: text() }, { f: null, g: text({ 5: 'up' }) }, { f: null, h: text({ 5: 'mine' }) });
  await inSession(repo, async (session) => {
    const plan = await planOf(session);
    const resolutions = await resolvingFirst(session.ws, plan, { f: 'onto' });
    expect(resultsOf(await forecastWith(session.ws, plan, resolutions))).toEqual(['conflict']);
  });
});
