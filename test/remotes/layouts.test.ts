import { expect, test } from 'vitest';
import { fetchObjects } from '../../src/git/transfer.ts';
import { inSession } from '../support/scenes.ts';
import { addTo, hosted, pair, push, sync } from './support.ts';

const inWorktree = ({ mine, server }) => ({
  mine: mine.did('git worktree add -q ../tree main').at('../tree'),
  receiver: server,
});

function withFork(key) {
  return ({ mine, server }) => {
    const receiver = server.clone('fork', '--bare');
    return { mine: mine.config({ [key]: `file://${receiver.path}` }), receiver };
  };
}

function withoutTopics({ mine, server }) {
  mine.did('for name in a b; do git config --add remote.origin.fetch ^refs/heads/$name; done');
  return { mine, receiver: server };
}

test.each([
  { layout: 'a shallow clone', flags: ['--depth=1'] },
  { layout: 'a bare clone', flags: ['--bare'], arrange: inWorktree },
  { layout: 'a mirror', flags: ['--mirror'], arrange: inWorktree },
  { layout: 'a clone with negative refspecs', arrange: withoutTopics },
  { layout: 'a clone that pushes to a URL', arrange: withFork('remote.pushDefault') },
  { layout: 'a clone with a pushurl', arrange: withFork('remote.origin.pushurl') },
])("$layout pushes again and again, and never over a colleague's commit", async ({ flags = [], arrange }) => {
  const scene = hosted(...flags);
  const { maintainer, server } = scene;
  const { mine, receiver } = arrange?.(scene) ?? { mine: scene.mine, receiver: server };
  const settings = mine.git('config', '--get-regexp', '^remote');
  await push(pair(mine));
  addTo(server, 'main', 'news', maintainer);
  expect((await sync(mine, { prune: true })).warnings).toEqual([]);
  await push(mine);
  expect(receiver.log('b')).toEqual(['first', 'base', 'news', 'a1', 'b1']);

  addTo(receiver, 'b', 'review', maintainer);
  mine.did('git commit -q --amend -m "b1, reworded"');
  await expect(push(mine)).rejects.toThrow('1 commit that b has never had');
  await sync(mine);
  await push(mine);
  expect(receiver.log('a..b')).toEqual(['b1, reworded', 'review']);
  expect(mine.git('config', '--get-regexp', '^remote')).toBe(settings);
});

test('a shallow clone takes up what plain git pushed, and stays as shallow as it was', async () => {
  const { mine, server, maintainer } = hosted('--depth=1');
  maintainer.did('git push -q origin main~1:refs/heads/release/old');
  pair(mine).did('git push -q origin a b; git commit -q --amend -m second');
  await sync(mine);
  mine.did('git push -qf origin b; git commit -q --amend -m third');
  await push(mine);
  expect(server.log('a..b')).toEqual(['third']);
  expect(mine.log('--all')).not.toContain('first');
});

test('a bare clone can push a branch that it was cloned with, after an amend', async () => {
  const { mine, server } = hosted();
  await push(pair(mine));
  const tree = server.clone('bare', '--bare').did('git worktree add -q ../tree b').at('../tree');
  await push(tree.did('git commit -q --amend -m reworded'));
  expect(server.log('a..b')).toEqual(['reworded']);
});

test('a clone of one topic gets the trunk, and the base that a branch tracks', async () => {
  const { mine, server, maintainer } = hosted();
  await push(pair(mine));
  const narrow = server.clone('narrow', '--single-branch', '--branch=b');
  narrow.config({ 'branch.b.merge': 'refs/heads/a' });
  addTo(server, 'a', 'a2', maintainer);
  await sync(narrow, { branches: ['b'] });
  expect(narrow.log('origin/main..b')).toEqual(['a1', 'a2', 'b1']);
});

test('a push from a mirror to another name leaves the local branch of that name', async () => {
  const { mine, server } = hosted();
  await push(pair(mine));
  const mirror = server.clone('mirror', '--mirror').did('git worktree add -q -b short ../tree b');
  mirror.config({ 'push.default': 'upstream', 'branch.short.remote': 'origin', 'branch.short.merge': 'refs/heads/b' });
  await push(mirror.at('../tree').commit('more'), { branches: ['short'] });
  expect(server.log('a..b')).toEqual(['b1', 'more']);
  expect(mirror.log('a..b')).toEqual(['b1']);
});

test('a pushurl that leads nowhere does not stop a sync', async () => {
  const { mine, server, maintainer } = hosted();
  pair(mine).config({ 'remote.origin.pushurl': 'no-pushing' });
  addTo(server, 'main', 'news', maintainer);
  expect((await sync(mine)).warnings).toEqual([expect.stringContaining('could not fetch from no-pushing')]);
  expect(mine.log('b')).toContain('news');
});

test('objects are fetched with no ref, even where a refspec covers theirs', async () => {
  const { mine, maintainer } = hosted('--mirror');
  maintainer.commit('proposed').git('push', '-q', 'origin', 'HEAD:refs/pull/1/head');
  const refs = mine.git('for-each-ref');
  const fetch = (ref) => inSession(mine, ({ ws }) => fetchObjects(ws.git, 'origin', [ref], {}));
  expect(await fetch('refs/pull/1/head')).toBeUndefined();
  expect(await fetch('refs/pull/2/head')).toContain('refs/pull/2/head');
  expect(mine.log('-1', maintainer.rev('HEAD'))).toEqual(['proposed']);
  expect(mine.git('for-each-ref')).toBe(refs);
});
