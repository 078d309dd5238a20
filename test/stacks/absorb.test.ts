import { describe, expect, test } from 'vitest';
import { prepareAbsorb } from '../../src/app/commands/absorb.ts';
import { abortReplay, skipCommit } from '../../src/app/commands/continue.ts';
import { prepareInversion } from '../../src/app/commands/undo.ts';
import { inSession, inTerminal, newRepo, seededRandom, text } from '../support/scenes.ts';
import { absorb as keys, dialog } from '../support/steps.ts';

const absorb = (repo, request = {}, options = {}) =>
  inSession(repo, async (session) => (await prepareAbsorb(session, request, options)).apply(session));
const invert = (repo, direction) => inSession(repo, (session) => prepareInversion({ direction }).apply(session));
const fates = ({ hunks }) => hunks.map(({ subject, cause }) => subject ?? cause);
const stage = (repo, files) => repo.write(files).did('git add -A');

/** main: base. a: a1 changes line 5. b on a: b1 changes line 6, b2 line 15. b is checked out. */
function neighbours(repo = newRepo()) {
  repo.commit('base', { f: text() });
  repo.on('a', 'main').commit('a1', { f: text({ 5: 'a' }) });
  repo.on('b', 'a').commit('b1', { f: text({ 5: 'a', 6: 'b' }) });
  return repo.commit('b2', { f: text(TOP) });
}
const TOP = { 5: 'a', 6: 'b', 15: 'c' };

describe('where a hunk goes', () => {
  test('to its commit, past a later change of the next line, and one undo takes it back', async () => {
    const repo = stage(neighbours(), { f: text({ ...TOP, 5: 'A', 15: 'C', 25: 'old' }) });
    const before = repo.state();
    expect(fates(await absorb(repo))).toEqual(['a1', 'b2', 'outside-stack']);
    expect(repo.show('a:f')).toBe(text({ 5: 'A' }));
    expect(repo.show('b~1:f')).toBe(text({ 5: 'A', 6: 'b' }));
    expect(repo.show('b:f')).toBe(text({ ...TOP, 5: 'A', 15: 'C' }));
    expect(repo.status()).toEqual(['M  f']);
    const after = repo.state();
    await invert(repo, 'undo');
    expect(repo.state()).toBe(before);
    await invert(repo, 'redo');
    expect(repo.state()).toBe(after);
  });

  test.each([
    { name: "two commits' lines", edits: { 5: 'A', 6: 'B' }, fate: 'several-owners' },
    { name: "a commit's line and an older one", edits: { 15: 'C', 16: 'D' }, fate: 'several-owners' },
    { name: 'an insertion between two commits', edits: { 5: 'a\nnew' }, fate: 'several-owners' },
    { name: 'an insertion beside one commit', edits: { 15: 'c\nnew' }, fate: 'b2' },
    { name: 'an insertion among older lines', edits: { 1: 'new\nline 1 of this text' }, fate: 'outside-stack' },
  ])('$name: $fate', async ({ edits, fate }) => {
    const repo = stage(neighbours(), { f: text({ ...TOP, ...edits }) });
    expect(fates(await absorb(repo))).toEqual([fate]);
    expect(repo.status()).toEqual(fate === 'b2' ? [] : ['M  f']);
  });

  test('across a rename and lines that were added above', async () => {
    const repo = neighbours().commit('move', { f: null, 'd/g': `top\n${text(TOP)}` });
    await absorb(stage(repo, { 'd/g': `top\n${text({ ...TOP, 5: 'A' })}` }));
    expect(repo.show('a:f')).toBe(text({ 5: 'A' }));
    expect(repo.status()).toEqual([]);
  });

  test('through a merge that resolved a conflict on the next line, and not into the trunk', async () => {
    const repo = neighbours()
      .on('main')
      .commit('up', { f: text({ 16: 'up', 28: 'far' }) })
      .on('b');
    const merged = { ...TOP, 16: 'up', 28: 'far' };
    repo.git('merge', 'main', { code: 1 });
    repo.commit('merge', { f: text(merged) });
    const report = await absorb(stage(repo, { f: text({ ...merged, 15: 'C', 28: 'FAR' }) }));
    expect(fates(report)).toEqual(['b2', 'outside-stack']);
    expect(repo.show('b^:f')).toBe(text({ ...TOP, 15: 'C' }));
    expect(repo.show('b:f')).toBe(text({ ...merged, 15: 'C' }));
    expect(repo.rev('b^2')).toBe(repo.rev('main'));
  });

  test('whole files and modes go only to the commit that added them', async () => {
    const repo = neighbours().commit('add', { bin: '\0a', gone: 'gone\n', old: text({}, { name: 'x' }), run: 'run\n' });
    repo.write({ bin: '\0b', gone: null, new: 'new\n' }).did('chmod +x f run; mv old moved; git add -A');
    const { hunks } = await absorb(repo);
    expect(Object.fromEntries(hunks.map(({ path, subject, cause }) => [path, subject ?? cause]))).toEqual({
      bin: 'add',
      f: 'outside-stack',
      gone: 'add',
      moved: 'new-file',
      new: 'new-file',
      old: 'renamed',
      run: 'add',
    });
    expect(repo.status()).toEqual(['A  moved', 'A  new', 'D  old', 'M  f']);
  });

  test('a last line loses its newline only in commits where it is the last', async () => {
    const repo = neighbours().commit('add', { g: 'one\ntwo\nthree\n' }).commit('cut', { g: 'one\ntwo\n' });
    expect(fates(await absorb(stage(repo, { g: 'one\nTWO' })))).toEqual(['several-owners']);
    expect(fates(await absorb(stage(repo, { g: 'one\nTWO\n' })))).toEqual(['add']);
    expect(repo.show('b^:g')).toBe('one\nTWO\nthree\n');
  });

  test('a commit that the hunks cancel is dropped and listed', async () => {
    const repo = stage(neighbours(), { f: text({ 5: 'a', 15: 'c' }) });
    const { commits } = await absorb(repo);
    expect(commits.find(({ subject }) => subject === 'b1').result).toBe('empty');
    expect(repo.log('main..b')).toEqual(['a1', 'b2']);
    expect(repo.status()).toEqual([]);
  });

  test("never to someone else's commit, or to a protected one that is checked out", async () => {
    const repo = neighbours().commit('theirs', { g: 'g\n' }, '--author=Other <other@example.com>');
    expect(fates(await absorb(stage(repo, { g: 'G\n' })))).toEqual(['other-author']);
    repo.did('git reset -q --hard; git switch -qc release/1');
    expect(fates(await absorb(stage(repo, { f: text({ ...TOP, 15: 'C' }) })))).toEqual(['outside-stack']);
  });

  test('from a detached HEAD, with the branches above it', async () => {
    const repo = stage(neighbours().did('git switch -q --detach b^'), { f: text({ 5: 'A', 6: 'b' }) });
    await absorb(repo);
    expect(repo.rev('HEAD')).toBe(repo.rev('b^'));
    expect(repo.show('b:f')).toBe(text({ ...TOP, 5: 'A' }));
    expect(repo.status()).toEqual([]);
  });

  test.each([1, 2, 3])('random stack %i: each commit gets the fixes of its own and lower lines', async (seed) => {
    const random = seededRandom(seed);
    const repo = newRepo().commit('base', { f: text() }).on('topic', 'main');
    let lines = text().split(/(?<=\n)/);
    const versions = [0, 1, 2, 3, 4].map((commit) => {
      for (const edit of [0, 1, 2]) lines = lines.toSpliced(random(lines.length), random(3), `by ${commit}.${edit}\n`);
      repo.commit(`commit ${commit}`, { f: lines.join('') });
      return lines;
    });
    const wrong = lines.filter((line, n) => n % 2 === 0 && line.startsWith('by'));
    const fixed = (version) => version.map((line) => (wrong.includes(line) ? line.toUpperCase() : line)).join('');
    const report = await absorb(stage(repo, { f: fixed(lines) }));
    expect(fates(report)).toEqual(wrong.map((line) => `commit ${line[3]}`));
    for (const [n, version] of versions.entries()) expect(repo.show(`topic~${4 - n}:f`)).toBe(fixed(version));
  });
});

describe('absorb -a', () => {
  test('what stays is staged or unstaged as it was, through undo and redo', async () => {
    const repo = stage(neighbours(), { f: text({ ...TOP, 15: 'first try', 20: 'staged' }) });
    const onDisk = text({ ...TOP, 5: 'A', 15: 'C', 20: 'staged', 25: 'unstaged' });
    const before = repo.write({ f: onDisk }).state();
    await absorb(repo, { all: true });
    expect(repo.show('b:f')).toBe(text({ ...TOP, 5: 'A', 15: 'C' }));
    expect(repo.show(':f')).toBe(text({ ...TOP, 5: 'A', 15: 'C', 20: 'staged' }));
    expect(repo.read('f')).toBe(onDisk);
    const after = repo.state();
    await invert(repo, 'undo');
    expect(repo.state()).toBe(before);
    await invert(repo, 'redo');
    expect(repo.state()).toBe(after);
  });

  test('a hunk that is a part of a staged one stays', async () => {
    const repo = stage(neighbours(), { f: text({ ...TOP, 15: 'C', 16: 'staged' }) });
    repo.write({ f: text({ ...TOP, 15: 'C' }) });
    expect(fates(await absorb(repo, { all: true }))).toEqual(['partly-staged']);
  });

  test('files pass through filters and line-ending rules, and those outside the cone are no deletions', async () => {
    const repo = neighbours().commit('far', { 'out/g': 'g\n' }).did('git sparse-checkout set --sparse-index in');
    repo.config({ 'core.autocrlf': true, 'filter.hide.clean': 'sed s/secret/hidden/' });
    const onDisk = text({ ...TOP, 5: 'secret' }, { ending: '\r\n' });
    repo.write({ '.git/info/attributes': 'f filter=hide\n', f: onDisk });
    expect(fates(await absorb(repo, { all: true }))).toEqual(['a1']);
    expect(repo.show('a:f')).toBe(text({ 5: 'hidden' }));
    expect(repo.read('f')).toBe(onDisk);
    expect(repo.status()).toEqual([]);
    expect(repo.has('out/g')).toBe(false);
  });

  test('undo refuses on another branch, where the hunks would vanish', async () => {
    const repo = neighbours().write({ f: text({ ...TOP, 5: 'A' }) });
    await absorb(repo, { all: true });
    await expect(invert(repo.on('main'), 'undo')).rejects.toThrow('no longer checked out');
  });
});

describe('a fork that conflicts', () => {
  const onDisk = text({ ...TOP, 5: 'A', 25: 'stays' });
  const forked = () =>
    neighbours()
      .on('fork', 'a')
      .commit('clash', { f: text({ 5: 'fork' }) })
      .on('b')
      .write({ f: onDisk });
  function expectAbsorbed(repo) {
    expect(repo.show('a:f')).toBe(text({ 5: 'A' }));
    expect(repo.read('f')).toBe(onDisk);
    expect(repo.status()).toEqual([' M f']);
  }

  test('stops in a scratch worktree even with --autostash, and --abort changes nothing', async () => {
    const repo = forked();
    const before = repo.state();
    expect((await absorb(repo, { all: true }, { autostash: true })).stop).toMatchObject({
      subject: 'clash',
      scratch: true,
    });
    await inSession(repo, abortReplay);
    expect(repo.state()).toBe(before);
  });

  test("--skip drops only the fork's commit, after a gc too, and one undo brings it back", async () => {
    const repo = forked();
    const before = repo.state();
    await absorb(repo, { all: true });
    repo.git('gc', '-q', '--prune=now');
    await inSession(repo, (session) => skipCommit(session));
    expectAbsorbed(repo);
    await invert(repo, 'undo');
    expect(repo.state()).toBe(before);
  });

  test('goes on once it is resolved', () => {
    const repo = forked();
    expect(repo.json('absorb', '-a', { code: 1 }).hunks).toMatchObject([
      { path: 'f', kind: 'lines', line: 5, commit: repo.rev('a'), branch: 'a' },
      { line: 25, commit: null, reason: 'no commit of the stack changed these lines' },
    ]);
    repo.replant('resolve', 'f', '--take', 'commit');
    repo.replant('--continue');
    expectAbsorbed(repo);
    expect(repo.rev('fork^')).toBe(repo.rev('a'));
  });

  test('--except leaves the fork alone, and cannot hold back the checked-out branch', async () => {
    const repo = forked();
    const fork = repo.rev('fork');
    await expect(absorb(repo, { all: true, except: ['b'] })).rejects.toThrow('held back');
    await absorb(repo, { all: true, except: ['fork'] });
    expectAbsorbed(repo);
    expect(repo.rev('fork')).toBe(fork);
  });
});

describe('before anything is published', () => {
  test('a plan that would change the top commit in another way is refused', async () => {
    const repo = stage(neighbours(), { f: text({ ...TOP, 15: 'C' }) });
    const before = repo.state();
    await inSession(repo, async (session) => {
      const prepared = await prepareAbsorb(session, {}, {});
      prepared.proposal.plan.steps.at(-1).trees.after = repo.rev('main^{tree}');
      await expect(prepared.apply(session)).rejects.toThrow('something other than the absorbed hunks');
    });
    expect(repo.state()).toBe(before);
  });

  test('hunks that were unstaged in the meantime are refused', async () => {
    const repo = stage(neighbours(), { f: text({ ...TOP, 15: 'C' }) });
    await inSession(repo, async (session) => {
      const prepared = await prepareAbsorb(session, {}, {});
      repo.git('reset', '-q');
      await expect(prepared.apply(session)).rejects.toThrow('has changed since');
    });
  });
});

test('on screen, a hunk can be left out and another given a commit', async () => {
  const repo = stage(neighbours(), { f: text({ ...TOP, 5: 'A', 15: 'C', 25: 'old' }) });
  const terminal = inTerminal(repo, ['absorb']);
  await terminal.see('2 of 3 staged hunks', /line 5 .* a1/, 'stays: older than the stack', 'a and b would move');
  await terminal.press([keys.nextHunk, keys.toggle], /line 5 .*left out/, 'Forecast: b would move');
  await terminal.press([keys.nextHunk, keys.nextHunk, keys.chooseCommit], 'Which commit takes this hunk?');
  await terminal.press(['down', dialog.accept], /line 25 .* b1/);
  await terminal.press(keys.accept, 'Done (absorb 2 hunks)');
  expect(repo.show('b^:f')).toBe(text({ 5: 'a', 6: 'b', 25: 'old' }));
  expect(repo.show('b:f')).toBe(text({ ...TOP, 15: 'C', 25: 'old' }));
  expect(repo.status()).toEqual(['M  f']);
});
