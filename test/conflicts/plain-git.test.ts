import { describe, expect, test } from 'vitest';
import { openConflictSession } from '../../src/app/conflicts/open.ts';
import { PROGRAM } from '../support/repo.ts';
import { clash, fork, inSession, inTerminal, newRepo, stopped, text } from '../support/scenes.ts';

const RESOLVED = text({ 2: 'up only', 15: 'mine', 28: 'mine only' });
const CHANGE = expect.stringContaining('change');

function conflicted(line, repo = clash()) {
  repo.sh(line, { code: null });
  expect(repo.git('ls-files', '--unmerged')).not.toBe('');
  return repo;
}

function stashed() {
  const repo = newRepo().commit('base', { f: text() });
  repo.write({ f: text({ 15: 'stashed' }) }).git('stash', '-q');
  return repo.commit('up', { f: text({ 15: 'up' }) });
}

function twoHunks(base = {}) {
  return fork({ f: text(), ...base }, { f: text({ 3: 'up', 25: 'up' }) }, { f: text({ 3: 'mine', 25: 'mine' }) });
}

function restore(repo, warnings) {
  repo.sh(/git restore .*/.exec(warnings)[0]);
}

describe('each command', () => {
  test.each([
    { line: 'git rebase main', by: 'rebase', onto: 'main', commit: CHANGE },
    { line: 'git rebase --apply main', by: 'rebase', onto: 'main', commit: CHANGE },
    { line: 'GIT_SEQUENCE_EDITOR=: git rebase -i main', by: 'rebase', onto: 'main', commit: CHANGE },
    { line: 'git pull --rebase . main', by: 'rebase', onto: 'main', commit: CHANGE },
    { line: 'git switch main; git merge topic', by: 'merge', onto: 'main', commit: 'topic' },
    { line: 'git switch main; git pull --no-rebase . topic', by: 'merge', onto: 'main', commit: 'topic' },
    { line: 'git switch main; git cherry-pick ..topic', by: 'cherry-pick', onto: 'main', commit: CHANGE },
    { line: 'git switch main; git format-patch --stdout ..topic | git am -3', by: 'am', onto: 'main', commit: CHANGE },
  ])('$line is explained, resolved and continued', ({ line, by, onto, commit }) => {
    const repo = conflicted(line);
    const { stop, conflicts } = repo.json('status');
    expect(stop).toMatchObject({ by, sides: { onto, commit } });
    expect(conflicts).toMatchObject([
      { paths: ['f'], cause: { subject: 'up' }, hunks: [{ onto: 'up\n', commit: 'mine\n' }] },
    ]);
    expect(repo.replant('--continue', { code: 1 }).stderr).toContain('still unmerged: f');
    expect(repo.replant('resolve', 'f', '--take', 'commit').stderr).toBe('');
    expect(repo.json('continue')).toMatchObject({ outcome: 'done', refs: [{ new: repo.rev('HEAD') }] });
    expect({ f: repo.show('HEAD:f'), status: repo.status() }).toEqual({ f: RESOLVED, status: [] });
    expect(repo.has('after.txt')).toBe(true);
    expect(repo.git('log', '--format=%B')).not.toContain('Conflicts');
  });

  test.each([
    { line: 'git switch main; git merge --squash topic', commit: 'topic' },
    { line: 'git switch main; git cherry-pick -n topic^', commit: CHANGE },
    { line: 'git switch main; git diff main...topic | git apply -3', commit: 'the incoming change' },
    { line: 'git reset -q topic~2; git checkout -m main', commit: expect.stringMatching(/uncommitted|stash/) },
  ])('$line leaves conflicts for which no command waits', ({ line, commit }) => {
    const repo = conflicted(line);
    expect(repo.json('status').stop).toMatchObject({ by: 'none', sides: { onto: 'main', commit } });
    expect(repo.refusal('--abort')).toContain('no command waits');
    expect(repo.json('resolve', 'f', '--take', 'commit')).toMatchObject({ outcome: 'done', warnings: [] });
    expect(repo.show(':f')).toBe(RESOLVED);
  });

  test('a revert names what it reverts, and blames the later commit', () => {
    const repo = conflicted(
      'git revert HEAD~2',
      clash().commit('later', { f: text({ 15: 'later', 28: 'mine only' }) }),
    );
    const { stop, conflicts } = repo.json('status');
    expect(stop).toMatchObject({
      by: 'revert',
      sides: { onto: 'topic', commit: expect.stringContaining('revert of') },
    });
    expect(conflicts[0].cause.subject).toBe('later');
    repo.replant('resolve', 'f', '--take', 'commit');
    repo.replant('--continue');
    expect(repo.show('HEAD:f')).toBe(text());
  });

  test('a merge that --rebase-merges makes anew belongs to the rebase', () => {
    const repo = clash().did('git merge main || :; echo both > f; git commit -qam joined');
    repo.on('new-base', 'main^').commit('elsewhere').on('topic');
    conflicted('git rebase --rebase-merges new-base', repo);
    expect(repo.json('status').stop).toMatchObject({ by: 'rebase', subject: 'joined' });
    repo.replant('resolve', 'f', '--take', 'onto');
    repo.replant('--continue');
    expect(repo.log('topic^2')).toEqual(['base', 'elsewhere', 'up']);
  });

  test('after a stash pop, the entry is said to be there still, and the file can be decided anew', () => {
    const repo = conflicted('echo other >> f; git stash -q; git stash pop "stash@{1}"', stashed());
    expect(repo.json('status').conflicts[0].cause.subject).toBe('up');
    expect(repo.refusal('--skip')).toContain('git reset --merge');
    expect(repo.replant('resolve', 'f', '--take', 'onto').stdout).toMatch(/still there.*stash@\{1\}/);
    repo.replant('resolve', 'f', '--take', 'both');
    expect(repo.show(':f')).toBe(text({ 15: 'up\nstashed' }));
    expect(repo.json('status').outcome).toBe('idle');
  });

  test("a replay's own stop is not taken for a cherry-pick", () => {
    expect(stopped().json('status').stop.by).toBe('replant');
  });
});

describe('the files', () => {
  test('edits are kept, with long markers, in a subdirectory of a linked worktree', () => {
    const main = twoHunks({ '.gitattributes': 'f conflict-marker-size=12\n', 'sub/g': 'g\n' }).on('main');
    main.config({ 'merge.conflictStyle': 'diff3' }).git('worktree', 'add', '../linked', 'topic');
    const repo = conflicted('git -c core.abbrev=15 rebase main', main.at('../linked'));
    repo.write({ f: `typed\n${repo.read('f')}` });
    repo.at('sub').replant('resolve', '../f', '--hunk', '1', '--take', 'onto');
    expect(repo.json('status').conflicts[0].hunks).toMatchObject([{ number: 2 }]);
    repo.git('add', 'f');
    expect(repo.replant('--continue', { code: 1 }).stderr).toContain('markers are still in f');
    repo.at('sub').replant('resolve', '../f', '--take', 'commit');
    repo.at('sub').replant('--continue');
    expect(main.show('topic:f')).toBe(`typed\n${text({ 3: 'up', 25: 'mine' })}`);
  });

  test("a file's own lines that look like git's markers are left alone", () => {
    const example = '<<<<<<< HEAD\nan\n=======\nexample\n>>>>>>> other\n';
    const version = (edits) => ({ f: example + text(edits) });
    const repo = conflicted('git merge main', fork(version(), version({ 15: 'up' }), version({ 15: 'mine' })));
    repo.replant('resolve', 'f', '--take', 'commit');
    repo.replant('--continue');
    expect(repo.show('HEAD:f')).toBe(version({ 15: 'up' }).f);
  });

  test("conflicts of the tree are explained under git's names for the paths", () => {
    const base = { old: text(), gone: 'gone\n' };
    const upstream = { old: null, left: text(), gone: null, 'both/inner': 'inner\n' };
    const repo = conflicted(
      'git rebase main',
      fork(base, upstream, { old: null, right: text(), gone: 'kept\n', both: 'file\n' }),
    );
    const { conflicts } = repo.json('status');
    expect(conflicts.map(({ kind }) => kind).sort()).toEqual(['file/directory', 'modify/delete', 'rename/rename']);
    for (const { paths, kind } of conflicts)
      repo.replant('resolve', paths[0], '--take', kind === 'modify/delete' ? 'keep' : 'commit');
    repo.replant('--continue');
    expect(repo.files('topic')).toEqual(['both', 'gone', 'readme', 'right']);
    expect(repo.status()).toEqual([]);
  });

  test("what git's rerere filled in is shown as remembered, and can be forgotten", () => {
    const repo = conflicted('git merge main', clash().config({ 'rerere.enabled': true }));
    conflicted(
      'git rerere; git merge --abort; git merge main',
      repo.write({ f: RESOLVED }).did('git rerere; git add f'),
    );
    expect(repo.json('status').conflicts[0].choices[0].id).toBe('remembered');
    repo.replant('resolve', 'f', '--forget');
    expect(repo.json('status').conflicts[0].hunks).toHaveLength(1);
  });

  test('the merge editor can resolve the last conflict of a stash, and take that back', async () => {
    const repo = conflicted('git stash pop', stashed());
    const before = repo.state();
    await inSession(repo, async (session) => {
      expect(session.isStopped).toBe(true);
      const editor = await openConflictSession(session);
      const [conflict] = await editor.conflicts();
      await editor.decide([{ conflict, remedy: { hunks: 'commit' } }]);
      expect(await editor.conflicts()).toMatchObject([{ state: 'resolved' }]);
      await editor.undo();
      expect(repo.state()).toBe(before);
      repo.git('reset', '--hard');
      expect(await editor.isOutdated()).toBe(true);
    });
  });
});

describe('going on', () => {
  test('--continue reports the next conflict', () => {
    const repo = conflicted(
      'git rebase main',
      clash().commit('again', { f: text({ 2: 'mine', 15: 'mine', 28: 'mine only' }) }),
    );
    repo.replant('resolve', 'f', '--take', 'commit');
    expect(repo.json('--continue', { code: 1 })).toMatchObject({
      stop: { subject: 'again', position: 3, total: 3 },
      conflicts: [{ cause: { subject: 'up' } }],
    });
  });

  test('--continue reports an autostash that conflicts at the end', () => {
    const repo = conflicted(
      'git rebase --autostash main',
      clash().write({ f: text({ 2: 'local', 15: 'mine', 28: 'mine only' }) }),
    );
    repo.replant('resolve', 'f', '--take', 'commit');
    expect(repo.replant('--continue', { code: 1 }).stdout).toMatch(
      /git rebase has finished[^]*stash entry is still there/,
    );
  });

  test("--continue passes on git's refusal of a cherry-pick that became empty", () => {
    const repo = conflicted('git switch main; git cherry-pick ..topic');
    repo.replant('resolve', 'f', '--take', 'onto', '--whole-file');
    expect(repo.replant('--continue', { code: 1 }).stderr).toContain('now empty');
    repo.replant('skip');
    expect(repo.log('main')).toEqual(['base', 'up', 'after']);
  });

  test('--continue says so when a rebase drops a commit that was wiped', () => {
    const repo = conflicted('git rebase main').did('git reset -q --hard');
    expect(repo.replant('--continue').stderr).toMatch(/nothing was staged for \w+ .?change/);
  });

  test.each([
    { line: 'git rebase main', way: 'skip', log: ['base', 'up', 'after'] },
    { line: 'git rebase --apply main', way: 'abort', log: ['base', 'change', 'after'] },
    { line: 'git merge main', way: 'abort', log: ['base', 'change', 'after'] },
  ])('$way after $line saves the edits first', ({ line, way, log }) => {
    const repo = conflicted(line).write({ f: 'an hour of work\n' });
    const { stderr } = repo.replant(way);
    expect({ head: repo.head(), log: repo.log(), status: repo.status() }).toEqual({ head: 'topic', log, status: [] });
    restore(repo, stderr);
    expect(repo.read('f')).toBe('an hour of work\n');
  });

  test('--abort saves an untracked file that is in its way, and nothing that git wrote', () => {
    const repo = conflicted('git rebase main').write({ 'after.txt': 'untracked\n' });
    // Whether git then overwrites the file or refuses is its own decision.
    const { stderr } = repo.replant('--abort', { code: null });
    expect(stderr).toContain('your edits to after.txt were saved');
    restore(repo, stderr);
    expect(repo.read('after.txt')).toBe('untracked\n');
  });

  test('a merge cannot be skipped', () => {
    expect(conflicted('git merge main').refusal('--skip')).toContain('--abort');
  });

  test('a branch called continue can still be replayed', () => {
    const repo = fork({}, { up: 'up\n' }, { mine: 'mine\n' }).did('git branch -m continue');
    repo.replant('continue', '--onto', 'main');
    expect(repo.log('continue')).toEqual(['base', 'up', 'change']);
  });
});

test('git mergetool leaves the path unmerged when the tool closes without resolving it', async () => {
  const repo = conflicted('git merge main').config({
    'mergetool.replant.cmd': `"${process.execPath}" "${PROGRAM}" resolve -- "$MERGED"`,
    'mergetool.replant.trustExitCode': true,
  });
  const terminal = inTerminal(repo, ['mergetool', '--tool=replant'], { program: ['git'], env: { TERM: 'dumb' } });
  await terminal.see('Not resolved yet: f.', 'merge of f failed');
  expect(await terminal.exit()).toBe(1);
  expect(repo.git('diff', '--name-only', '--diff-filter=U')).toBe('f');
});
