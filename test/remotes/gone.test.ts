import { describe, expect, test } from 'vitest';
import { addTo, goneBranches, hosted, pair, push, sync } from './support.ts';

describe('a branch that was deleted on the remote', () => {
  test.each([
    { noticedBy: 'a sync', notice: sync },
    { noticedBy: 'a pruning sync', notice: (mine) => sync(mine, { prune: true }) },
    { noticedBy: 'plain git', notice: (mine) => mine.git('fetch', '-q', '--prune') },
    { noticedBy: 'the push, in a narrow clone', flags: ['--single-branch'], notice: push },
  ])('is gone once noticed by $noticedBy, and comes back only when named', async ({ flags = [], notice }) => {
    const { mine, server } = hosted(...flags);
    pair(mine).git('push', '-qu', 'origin', 'a', 'b');
    server.git('branch', '-D', 'a');
    await notice(mine);
    expect(await goneBranches(mine)).toEqual(['a']);
    expect((await push(mine, { sendsWholeStack: true })).warnings).toEqual([
      expect.stringContaining('sync --merged a'),
    ]);
    await push(mine, { branches: ['a', 'b'], isImplied: true });
    expect(Object.keys(server.branches())).toEqual(['b', 'main']);

    await push(mine, { branches: ['a'] });
    expect(server.branches()).toEqual(mine.branches());
    expect(await goneBranches(mine)).toEqual([]);
  });

  test('is gone with no upstream too, but a new branch of its name is not', async () => {
    const { mine, server } = hosted();
    await push(pair(mine));
    server.git('branch', '-D', 'b');
    mine.did('git branch --unset-upstream b; git fetch -q --prune');
    expect(await goneBranches(mine)).toEqual(['b']);
    expect((await sync(mine)).warnings).toEqual([expect.stringContaining('sync --merged b')]);
    await push(mine.on('a').did('git branch -D b').on('b', 'a').commit('other work'));
    expect(server.log('a..b')).toEqual(['other work']);
  });

  test('is no longer gone once someone has restored it', async () => {
    const { mine, server } = hosted();
    await push(pair(mine));
    server.git('branch', '-D', 'a');
    await sync(mine);
    server.git('branch', 'a', 'b~1');
    await sync(mine);
    expect(await goneBranches(mine)).toEqual([]);
  });
});

describe('a trunk that the remote no longer has', () => {
  test.each([
    { clone: 'an ordinary clone' },
    { clone: 'a clone that plain git has pruned', before: 'git fetch -q --prune' },
    { clone: 'a shallow clone', flags: ['--depth=1'] },
  ])('is followed to its new name in $clone', async ({ flags = [], before = 'true' }) => {
    const { mine, server, maintainer } = hosted(...flags);
    server.git('branch', '-m', 'main', 'trunk');
    addTo(server, 'trunk', 'news', maintainer);
    await sync(pair(mine).did(before));
    expect(mine.log('b').slice(-3)).toEqual(['news', 'a1', 'b1']);

    const [reminder] = (await sync(mine, { fetch: false })).warnings;
    mine.did(reminder.split('rename yours too: ')[1]);
    addTo(server, 'trunk', 'more news', maintainer);
    expect((await sync(mine)).warnings).toEqual([]);
    expect(mine.rev('trunk')).toBe(server.rev('trunk'));
  });

  test('is followed in a bare clone, which never had a tracking ref', async () => {
    const { mine, server, maintainer } = hosted('--bare');
    const tree = pair(mine.did('git worktree add -q ../tree main').at('../tree'));
    server.git('branch', '-m', 'main', 'trunk');
    addTo(server, 'trunk', 'news', maintainer);
    await sync(tree);
    expect(tree.log('b')).toContain('news');
  });

  test('is reported by every sync where the default branch lacks its commits', async () => {
    const { mine, server } = hosted();
    server.did('git branch older main~1; git symbolic-ref HEAD refs/heads/older; git branch -D main');
    const before = pair(mine).branches();
    for (const request of [{}, { prune: true }, {}]) {
      const warnings = (await sync(mine, request)).warnings.join('\n');
      expect(warnings).toContain('origin has no branch main');
      expect(warnings).toContain('git config replant.trunk origin/older');
    }
    expect(mine.branches()).toEqual(before);
    expect(
      (await sync(mine.config({ 'replant.trunk': 'origin/older' }), { fetch: false })).warnings.join(),
    ).not.toContain('the trunk gets no');
  });
});
