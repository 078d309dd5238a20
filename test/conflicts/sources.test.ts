import { describe, expect, test } from 'vitest';
import { describeConflicts } from '../../src/conflict/explain/describe.ts';
import { conflictsInIndex } from '../../src/conflict/sources/from-index.ts';
import { conflictsOfTrees } from '../../src/conflict/sources/from-trees.ts';
import { fork, inSession, text } from '../support/scenes.ts';

const NAMES = { base: 'before either', onto: 'main', commit: 'the topic' };
const LABELS = { base: 'base', onto: 'HEAD', commit: 'topic' };
const [GONE, MOVED] = [text({}, { name: 'gone' }), text({}, { name: 'moved' })];

const KINDS = {
  added: 'add/add',
  binary: 'binary',
  gone: 'modify/delete',
  lines: 'content',
  moved: 'rename/rename',
  place: 'file/directory',
};

/** main is checked out, and conflicts with topic in each of those ways. */
function diverged() {
  return fork(
    { lines: text(), binary: '\0base', gone: GONE, moved: MOVED },
    { lines: text({ 15: 'up' }), binary: '\0up', gone: null, added: 'up\n', moved: null, left: MOVED, place: 'up\n' },
    {
      lines: text({ 15: 'mine' }),
      binary: '\0mine',
      gone: `${GONE}mine\n`,
      added: 'mine\n',
      moved: null,
      right: MOVED,
      'place/inner': 'inner\n',
    },
  ).on('main');
}

function inputsOf(repo) {
  return {
    trees: { base: repo.rev('topic~^{tree}'), onto: repo.rev('main^{tree}'), commit: repo.rev('topic^{tree}') },
    history: { tip: repo.rev('main'), since: repo.rev('topic~') },
    commit: repo.rev('topic'),
    names: NAMES,
    labels: LABELS,
  };
}

const kindsOf = (conflicts) => Object.fromEntries(conflicts.map(({ paths, kind }) => [paths[0], kind]));
const listed = (stages) => stages.map(({ mode, oid, stage, path }) => `${mode} ${oid} ${stage}\t${path}`).sort();
const unmerged = (repo) => repo.git('ls-files', '--unmerged').split('\n').sort();

async function summaryOf(set) {
  const { conflicts } = await describeConflicts(set);
  const marked = set.merged('lines');
  return {
    conflicts,
    stages: listed(conflicts.flatMap(({ stages }) => stages)),
    markedText: marked && String(await set.ws.store.read(marked.oid, 'blob')),
  };
}

const fromTrees = (repo, inputs) => inSession(repo, async ({ ws }) => summaryOf(await conflictsOfTrees(ws, inputs)));
const fromIndex = (repo, inputs) =>
  inSession(repo, async ({ ws }) => summaryOf(await conflictsInIndex(ws, ws.repo.here, inputs)));

describe('from three trees', () => {
  test('a bare repository gives the stages and markers that git merge leaves in a checkout', async () => {
    const repo = diverged();
    const found = await fromTrees(repo.clone('bare', '--bare'), inputsOf(repo));
    repo.git('merge', 'topic', { code: 1 });
    expect(kindsOf(found.conflicts)).toEqual(KINDS);
    expect(found.stages).toEqual(unmerged(repo));
    expect(found.markedText).toBe(repo.read('lines'));
    expect(found.conflicts.find(({ kind }) => kind === 'content')).toMatchObject({
      hint: expect.stringContaining('main and the topic both changed lines'),
      cause: { subject: 'up' },
    });
  });

  test('a clean merge has no conflicts', async () => {
    const repo = fork({}, { up: 'up\n' }, { mine: 'mine\n' });
    expect((await fromTrees(repo, inputsOf(repo))).conflicts).toEqual([]);
  });
});

describe('from the index', () => {
  test.each(['merge', 'cherry-pick'])('what git %s left is explained, with its causes', async (command) => {
    const repo = diverged();
    repo.git(command, 'topic', { code: 1 });
    const found = await fromIndex(repo, inputsOf(repo));
    expect(kindsOf(found.conflicts)).toEqual(KINDS);
    expect(found.stages).toEqual(unmerged(repo));
    expect(new Set(found.conflicts.map(({ cause }) => cause?.subject))).toEqual(new Set(['up']));
  });

  test('a path that has been staged is no longer a conflict', async () => {
    const repo = diverged();
    repo.git('merge', 'topic', { code: 1 });
    repo.git('add', 'lines');
    const found = await fromIndex(repo, inputsOf(repo));
    expect(kindsOf(found.conflicts)).toEqual({ ...KINDS, lines: undefined });
  });

  test('with no trees and no history, the stages alone give the conflicts of single files', async () => {
    const repo = diverged();
    repo.git('merge', 'topic', { code: 1 });
    const found = await fromIndex(repo, { commit: repo.rev('topic'), names: NAMES, labels: LABELS });
    const { added, binary, gone, lines } = KINDS;
    expect(kindsOf(found.conflicts)).toMatchObject({ added, binary, gone, lines, left: 'unknown' });
    expect(found.stages).toEqual(unmerged(repo));
    expect(found.markedText).toBe(repo.read('lines'));
    expect(found.conflicts.filter(({ cause }) => cause)).toEqual([]);
  });
});
