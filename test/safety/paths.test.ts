/** A tree can hold any name, and none may lead a write out of the worktree or into .git. */
import { expect, test } from 'vitest';
import { AttributeCheckout } from '../../src/git/merge/attributes.ts';
import { MODE } from '../../src/model/objects.ts';
import { Disk } from '../../src/worktree/disk.ts';
import { inSession, newRepo } from '../support/scenes.ts';

const onDisk = (repo, work) => inSession(repo, ({ ws }) => work(new Disk(ws.repo.here)));

test.each(['../outside', 'directory/../../outside', '.git/inside', '.GIT/inside'])(
  '%s is neither written nor removed',
  async (path) => {
    const repo = newRepo()
      .commit('base', { 'directory/f': 'f\n' })
      .write({ [path]: 'untouched\n' });

    await onDisk(repo, (disk) => {
      expect(() => disk.write(path, { mode: MODE.file, data: Buffer.from('new\n') })).toThrow('cannot be written');
      disk.remove(path);
    });

    expect(repo.read(path)).toBe('untouched\n');
  },
);

test.each(['..dots', '.github/file'])('%s is an ordinary path, and is written', async (path) => {
  const repo = newRepo().commit('base');
  await onDisk(repo, (disk) => disk.write(path, { mode: MODE.file, data: Buffer.from('new\n') }));
  expect(repo.read(path)).toBe('new\n');
});

test("a tree's attributes are not written outside the directory that holds them for a merge", async () => {
  const repo = newRepo().commit('base', { '.gitattributes': '* merge=union\n' });
  const inner = repo.rev('main^{tree}');
  const tree = repo.git('mktree', { input: `040000 tree ${inner}\t..\n040000 tree ${inner}\tplain\n` });

  await inSession(repo, async ({ ws }) => {
    const checkout = new AttributeCheckout(ws.repo, ws.store);
    await checkout.follow(tree, ['../f', 'plain/f']);
    const directory = repo.at(checkout.directory);
    expect(directory.has('plain/.gitattributes')).toBe(true);
    expect(directory.has('../.gitattributes')).toBe(false);
  });
});
