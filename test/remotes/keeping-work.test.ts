/** Ways in which a push or a sync could lose a colleague's commits, or misreport them. */
import { expect, test } from 'vitest';
import { addTo, hosted, push, sync } from './support.ts';

/** a: a1, and it is pushed. */
async function pushedBranch() {
  const scene = hosted();
  await push(scene.mine.on('a', 'main').commit('a1'));
  return scene;
}

test('a push is refused after the merge of the remote branch was skipped', async () => {
  const { maintainer, server, mine } = await pushedBranch();
  addTo(server, 'main', 'news', maintainer);
  addTo(server, 'a', 'shared', maintainer);
  mine.commit('mine', { 'shared.txt': 'other\n' });
  mine.sh('git replant sync --merge --resolve', { code: 1 });
  mine.replant('--skip');
  expect(mine.contains('a', 'origin/main')).toBe(true);
  await expect(push(mine)).rejects.toThrow('has never had');
  expect(server.log('main..a')).toEqual(['a1', 'shared']);
});

test('a push is refused after a forced undo took back what a sync had taken in', async () => {
  const { maintainer, server, mine } = await pushedBranch();
  addTo(server, 'a', 'shared', maintainer);
  mine.commit('a2');
  await sync(mine);
  await push(mine.commit('a3'), { branches: ['a'] });
  mine.replant('undo', '--force');
  await expect(push(mine)).rejects.toThrow('has never had');
  expect(server.log('main..a')).toContain('shared');
});

test("a branch that was moved off a colleague's commits does not replace their branch", async () => {
  const { maintainer, server, mine } = hosted();
  server.git('branch', 'feature', 'main');
  addTo(server, 'feature', 'shared', maintainer);
  mine.config({ 'push.default': 'upstream' }).did('git fetch -q; git switch -qc fix origin/feature').commit('fix');
  addTo(server, 'main', 'news', maintainer);
  await sync(mine);
  await push(mine);
  expect(server.log('main..feature')).toEqual(['shared', 'fix']);

  mine.git('rebase', '-q', '--onto', 'main', 'fix~1');
  await expect(push(mine)).rejects.toThrow('would lose 1 commit that other people wrote');
  mine.git('branch', '--unset-upstream', 'fix');
  await push(mine);
  expect(server.log('main..fix')).toEqual(['fix']);
  expect(server.log('main..feature')).toEqual(['shared', 'fix']);
});

test('a refused push does not advise a sync that would leave the remote branch out', async () => {
  const { maintainer, server, mine } = hosted();
  server.git('branch', 'a', 'main');
  addTo(server, 'a', 'shared', maintainer);
  mine.on('a', 'main').commit('a1').git('fetch', '-q');
  await expect(push(mine)).rejects.toMatchObject({ hint: expect.stringContaining('git replant --onto origin/a a') });
  mine.replant('--onto', 'origin/a', 'a');
  await push(mine);
  expect(server.log('main..a')).toEqual(['shared', 'a1']);
});

test('a sync names the unmerged commit that only a deleted remote branch had', async () => {
  const { maintainer, server, mine } = await pushedBranch();
  maintainer.did('git fetch -q; git merge -q --squash origin/a; git commit -qm squash; git push -q origin main');
  addTo(server, 'a', 'late', maintainer);
  mine.on('main').git('fetch', '-q');
  server.git('branch', '-D', 'a');
  const { warnings } = await sync(mine, { prune: true });
  expect(warnings).toEqual([expect.stringContaining('"late", which a never had')]);
  mine.did(warnings[0].split('To keep it: ')[1]);
  expect(mine.log('main..a-remote')).toEqual(['a1', 'late']);
});

test('an undo lists the copy of a commit that the sync took in as dropped', async () => {
  const { maintainer, server, mine } = await pushedBranch();
  addTo(server, 'a', 'shared', maintainer);
  mine.git('commit', '-q', '--amend', '-m', 'a1, reworded');
  await sync(mine);
  expect(mine.json('undo').commits).toMatchObject([{ subject: 'shared', result: 'dropped', new: null }]);
});

test('a branch that pushInsteadOf sends to another repository is not taken for gone', async () => {
  const { server, mine } = hosted();
  const fork = server.clone('fork', '--bare');
  mine.git('config', `url.${fork.path}.pushInsteadOf`, mine.git('remote', 'get-url', 'origin').trim());
  await push(mine.on('a', 'main').commit('a1'));
  expect((await sync(mine.commit('a2'), { prune: true })).warnings).toEqual([]);
  await push(mine);
  expect(fork.log('main..a')).toEqual(['a1', 'a2']);
});

test('a sync of a branch that does not exist ends', async () => {
  const { mine } = await pushedBranch();
  expect(mine.refusal('sync', '--no-fetch', 'nope')).toContain('unknown revision');
});

test.each(['http://user:SEC/RET@127.0.0.1:1/x', 'http://127.0.0.1:1/x?token=SECRET'])(
  'the error about %s leaves out the secret',
  async (url) => {
    const { mine } = hosted();
    mine.git('remote', 'set-url', 'origin', url);
    const { message } = await sync(mine).catch((error) => error);
    expect(message).toContain('127.0.0.1:1/x');
    expect(message).not.toMatch(/SEC|RET/);
  },
);
