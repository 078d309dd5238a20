import { describe, expect, test } from 'vitest';
import { stagedChanges, withStaged } from '../../src/app/commands/amend.ts';
import { CommitEdit } from '../../src/app/commands/commit-edit.ts';
import { prepareDrop } from '../../src/app/commands/drop.ts';
import { prepareReword } from '../../src/app/commands/reword.ts';
import { prepareSplit } from '../../src/app/commands/split.ts';
import { prepareInversion } from '../../src/app/commands/undo.ts';
import { treesOf, withPartMoved } from '../../src/app/commit-parts.ts';
import { readTreeChange, selectedTree } from '../../src/app/tree-changes.ts';
import { setAction } from '../../src/plan/edit/edits.ts';
import { unitsOfHunk } from '../../src/plan/edit/tree-change.ts';
import { inSession, newRepo, stack, text } from '../support/scenes.ts';

const carryOut = (repo, prepare) => inSession(repo, async (session) => (await prepare(session)).apply(session));
const undo = (repo) => carryOut(repo, () => prepareInversion({ direction: 'undo' }));
const firstHunk = (change) => new Set(unitsOfHunk(change.files[0].hunks[0]));
const messageOf = (repo, commit) => repo.show(commit).replace(/^[^]*?\n\n/, '');

/** topic: one, and a merge of a side that has no branch. */
function withMerge() {
  const repo = newRepo().commit('base').on('side', 'main').commit('aside').on('topic', 'main').commit('one');
  return repo.did('git merge -q --no-ff -m join side && git branch -qD side');
}

describe('drop', () => {
  test('replays every fork above the commit, and refuses a protected one', async () => {
    const repo = stack();
    await expect(carryOut(repo, (session) => prepareDrop(session, 'main~', {}))).rejects.toThrow('is protected');
    await carryOut(repo, (session) => prepareDrop(session, 'a', {}));
    expect({ b: repo.log('main..b'), c: repo.log('main..c') }).toEqual({ b: ['b1', 'b2'], c: ['c1'] });
  });

  test('lists the commits that leave with a merge', async () => {
    const repo = withMerge().commit('two');
    const { commits } = await carryOut(repo, (session) => prepareDrop(session, 'HEAD~', {}));
    const dropped = commits.filter(({ result }) => result === 'dropped').map(({ subject }) => subject);
    expect(dropped.sort()).toEqual(['aside', 'join']);
    expect(repo.log('main..topic')).toEqual(['one', 'two']);
  });
});

test('a root commit can be split and dropped, but not the only one', async () => {
  const repo = newRepo().commit('root', { x: 'x\n', y: 'y\n' });
  await expect(carryOut(repo, (session) => prepareDrop(session, 'HEAD', {}))).rejects.toThrow('no commit at all');
  await carryOut(repo, (session) => prepareSplit(session, 'HEAD', { paths: ['x'], messages: { first: 'x' } }, {}));
  expect(repo.log('main')).toEqual(['x', 'root']);
  await carryOut(repo, (session) => prepareDrop(session, 'HEAD~', {}));
  expect({ log: repo.log('main'), files: repo.files('main') }).toEqual({ log: ['root'], files: ['y'] });
});

describe('reword', () => {
  test('makes of -m what git commit makes of it, hook included', () => {
    const repo = withMerge();
    repo.script('.git/hooks/commit-msg', 'printf "\\n\\nTicket: 7  \\n" >> "$1"');
    const messages = ['-m', '\n#1 subject  ', '-m', 'body\n\n\n\nmore\n'];
    const twin = repo.copy('twin');
    twin.git('commit', '-q', '--amend', ...messages);
    repo.replant('reword', 'HEAD', ...messages);
    expect(messageOf(repo, 'HEAD')).toBe(messageOf(twin, 'HEAD'));
    expect(repo.rev('HEAD^@')).toBe(twin.rev('HEAD^@'));
  });

  test('changes nothing for the same message, an empty one, or one that the hook refuses', async () => {
    const repo = newRepo().commit('base').on('topic', 'main').commit('one');
    const before = repo.branches();
    const reword = (message) => carryOut(repo, (session) => prepareReword(session, 'HEAD', message, {}));
    expect((await reword('one')).outcome).toBe('idle');
    await expect(reword(' \n')).rejects.toThrow('is empty');
    repo.script('.git/hooks/commit-msg', 'echo needs a ticket; exit 1');
    await expect(reword('new')).rejects.toThrow('needs a ticket');
    expect(repo.replant('reword', 'HEAD', { code: 129 }).stderr).toContain('-m <text>');
    expect(repo.branches()).toEqual(before);
  });
});

describe('split', () => {
  test('takes pathspecs from the current directory, and refuses those that cannot make two commits', async () => {
    const repo = newRepo().commit('base').on('topic', 'main').commit('all', { x: '1\n', 'd/x': '2\n', 'd/y': '3\n' });
    const split = (...paths) => carryOut(repo.at('d'), (session) => prepareSplit(session, 'HEAD', { paths }, {}));
    await expect(split('x', 'typo')).rejects.toThrow('"typo" matches none');
    await expect(split('../base.txt')).rejects.toThrow('changes nothing at those paths');
    await expect(split(':/')).rejects.toThrow('nothing would be left');
    const tree = repo.rev('HEAD^{tree}');
    await split('.', ':!y');
    expect(repo.files('HEAD~')).toEqual(['base.txt', 'd/x']);
    expect(repo.rev('HEAD^{tree}')).toBe(tree);
  });

  test('refuses a merge', async () => {
    const splitting = carryOut(withMerge(), (session) => prepareSplit(session, 'HEAD', { paths: ['aside.txt'] }, {}));
    await expect(splitting).rejects.toThrow('a merge has no single change');
  });
});

test.each([
  { target: 'lower', versions: { lower: { 3: 'moved' }, source: { 3: 'moved', 20: 'kept' } } },
  { target: 'upper', versions: { lower: {}, source: { 20: 'kept' } } },
])('a hunk moves into the $target commit, though a later one builds on it', async ({ target, versions }) => {
  const repo = newRepo().commit('base', { f: text() }).on('topic', 'main').commit('lower');
  repo.commit('source', { f: text({ 3: 'moved', 20: 'kept' }) });
  repo.commit('upper', { f: text({ 3: 'moved and changed', 20: 'kept' }) });
  const ids = { lower: repo.rev('HEAD~2'), source: repo.rev('HEAD~'), upper: repo.rev('HEAD') };
  await carryOut(repo, async (session) => {
    const edit = await CommitEdit.start(session, 'move lines into', ids.lower, {});
    const change = await readTreeChange(session, await treesOf(session, edit.draft.nodes.get(ids.source)));
    const move = { change, selection: firstHunk(change), target: ids[target] };
    return edit.prepared(await withPartMoved(session, edit.draft, ids.source, move));
  });
  expect(repo.log('main..topic')).toEqual(['lower', 'source', 'upper']);
  expect(repo.show('HEAD~2:f')).toBe(text(versions.lower));
  expect(repo.show('HEAD~:f')).toBe(text(versions.source));
  expect(repo.rev('HEAD^{tree}')).toBe(repo.rev(`${ids.upper}^{tree}`));
});

describe('an amend with a part of the index', () => {
  const STAGED = { 3: 'wanted', 20: 'stays staged' };
  const ON_DISK = { ...STAGED, 28: 'not staged' };

  function scene(laterFiles) {
    const repo = newRepo().commit('base', { f: text() }).on('topic', 'main').commit('one').commit('two', laterFiles);
    const later = laterFiles?.f ? { 10: 'two' } : {};
    repo.write({ f: text({ ...later, ...STAGED }) }).git('add', 'f');
    return repo.write({ f: text({ ...later, ...ON_DISK }) });
  }

  function amend(repo, { dropsHead = false, ...options } = {}) {
    return carryOut(repo, async (session) => {
      const edit = await CommitEdit.start(session, 'amend', 'HEAD~', options);
      const staged = await stagedChanges(session);
      const change = await readTreeChange(session, staged.trees);
      const wanted = await selectedTree(session, change, firstHunk(change));
      const draft = withStaged(session, edit.draft, edit.node.id, { ...staged, wanted });
      return edit.prepared(dropsHead ? setAction(draft, staged.head, 'drop') : draft);
    });
  }

  function expectRestUncommitted(repo) {
    expect(repo.show('HEAD:f')).toBe(text({ 3: 'wanted' }));
    expect(repo.show(':f')).toBe(text(STAGED));
    expect(repo.read('f')).toBe(text(ON_DISK));
  }

  test.each([{ dropsHead: false }, { dropsHead: true }])('leaves the rest, and is undone (%o)', async (options) => {
    const repo = scene();
    const before = repo.state();
    await amend(repo, options);
    expectRestUncommitted(repo);
    await undo(repo);
    expect(repo.state()).toBe(before);
  });

  test.each([{ autostash: false }, { autostash: true }])('leaves the rest after a stop (%o)', async (options) => {
    const repo = newRepo().commit('base', { f: text() }).on('topic', 'main').commit('one');
    repo.commit('two', { f: text({ 3: 'two' }) });
    repo.write({ f: text(STAGED) }).git('add', 'f');
    const { outcome } = await amend(repo.write({ f: text(ON_DISK) }), options);
    expect(outcome).toBe('stopped');
    repo.replant('resolve', 'f', '--take', 'commit');
    repo.replant('--continue', { code: 1 });
    repo.replant('resolve', 'f', '--take', 'onto');
    repo.replant('--continue');
    expectRestUncommitted(repo);
  });

  test('needs an autostash where the plan also changes the file that has the rest', async () => {
    const repo = scene({ f: text({ 10: 'two' }) });
    repo.git('restore', 'f');
    await expect(amend(repo, { dropsHead: true })).rejects.toThrow('uncommitted');
    repo.write({ f: text({ 10: 'two', ...ON_DISK }) });
    await amend(repo, { dropsHead: true, autostash: true });
    expectRestUncommitted(repo);
  });
});
