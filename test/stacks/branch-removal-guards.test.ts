/** Rearranging branches takes no work away unannounced, and its undo reports only what happened. */
import { describe, expect, test } from 'vitest';
import { tower } from '../support/scenes.ts';

/** Commits the branch's last commit anew under the same author and date, with another file in place of its own. */
function redoneWithout(repo, branch, file) {
  repo.on(branch).did('git reset -q --soft HEAD~');
  return repo.write({ [file]: null, 'other.txt': 'other\n' }).did('git add -A && git commit -q -C ORIG_HEAD');
}

describe('after a reset has left a file out of the parent', () => {
  test('a branch with no commit of its own that alone has the file is not deleted', () => {
    const repo = redoneWithout(tower().on('spare', 'c'), 'c', 'c1.txt');
    expect(repo.refusal('branch', 'delete', 'spare')).toContain('which no other branch has');
    repo.replant('branch', 'delete', 'spare', '--with-commits');
    expect(repo.branches()).not.toHaveProperty('spare');
  });

  test.each(['branch delete b --with-commits', 'move c --below b', 'move b main'])('%s names the file', (command) => {
    const repo = redoneWithout(tower(), 'a', 'a2.txt').on('c');
    const { warnings } = repo.json(...command.split(' '));
    expect(repo.files('c')).not.toContain('a2.txt');
    expect(warnings.filter((warning) => warning.includes('without its change to a2.txt'))).toHaveLength(1);
  });
});

test.each(['delete alias', 'delete refs/heads/alias', 'fold alias', 'rename alias new'])(
  'branch %s does not reach through a symbolic ref',
  (command) => {
    const repo = tower().did('git symbolic-ref refs/heads/alias refs/heads/b');
    expect(repo.refusal('branch', ...command.split(' '))).toContain('alias is only another name for b');
  },
);

describe('the undo of branch create', () => {
  function created() {
    const repo = tower();
    repo.replant('branch', 'create', 'new');
    return repo;
  }

  test('lists only the commits that no other branch has', () => {
    const { commits } = created().commit('newer').json('undo', '--force');
    expect(commits.map(({ subject }) => subject)).toEqual(['newer']);
  });

  test('says that it leaves a branch that was renamed', () => {
    const repo = created().did('git branch -m new renamed');
    expect(repo.replant('undo').stderr).toContain('new has been renamed or deleted since');
    expect(repo.branches()).toHaveProperty('renamed');
  });
});

test('a refused redo names the operation that it would bring back', () => {
  const repo = tower();
  repo.replant('move', 'c', 'a');
  repo.replant('undo');
  expect(repo.commit('newer').refusal('redo')).toContain('cannot redo "move c on a"');
});

test('--with-commits names a commit that was made on a child', () => {
  const repo = tower().did('git branch -f a b~');
  const { warnings } = repo.json('branch', 'delete', 'a', '--with-commits');
  expect(warnings).toEqual([expect.stringMatching(/"b1" was made on b, but is now one of the commits of a/)]);
});
