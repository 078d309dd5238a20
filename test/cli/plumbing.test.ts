import { expect, test } from 'vitest';
import { gitVersion } from '../support/repo.ts';
import { clash, stack } from '../support/scenes.ts';

const env = { GIT_COMMITTER_DATE: '1700000000 +0000', GIT_AUTHOR_DATE: '1700000000 +0000' };

/** --linearize, the last of these flags, came with git 2.56. */
test
  .skipIf(gitVersion < 56)
  .each([
    '--onto main main..b',
    '--onto=main~1 main..b',
    '--onto main --contained main..b',
    '--onto main --ref-action=print ^main b c',
    '--onto main --ref-action=print --contained --branches --not main',
    '--onto main --ref refs/heads/new main..b',
    '--onto main --ref=refs/heads/new --ref-action=print main..b~1',
    '--onto main --ref=short main..b',
    '--onto main --ref=refs/heads/new ^main b c',
    '--onto main --linearize main..b',
    '--onto main --linearize --contained main..b',
    '--onto main --linearize ^main b c',
    '--onto main b',
    '--onto main b..b',
    '--onto main main..HEAD',
    '--onto main main..b~1',
    '--onto main --reverse main..b',
    '--onto main --grep=b2 main..b',
    '--onto main -1 b',
    '--onto main -n 2 b',
    '--onto main main..b -- b1.txt',
    '--onto v1 a..b',
    '--advance main a..b',
    '--advance main --ref-action=print a..b',
    '--advance main --ref refs/heads/c a..b',
    '--advance main b..b',
    '--advance v1 a..b',
    '--advance main~1 a..b',
    '--advance main ^main b c',
    '--advance main --contained a..b',
    '--revert b a..b',
    '--revert b --ref-action=print main..b',
    '--revert main --onto main a..b',
    '--onto main',
    '--onto nowhere main..b',
    '--onto main main..nowhere',
    '--onto main --ref-action=other main..b',
    '--onto main --nonsense main..b',
    'main..b',
  ])('replay %s does what git replay does', (line) => {
  const forReplant = stack().clone('for-replant', '--bare').config({ 'core.logAllRefUpdates': true });
  forReplant.git('tag', 'v1', 'main');
  const forGit = forReplant.copy('for-git');
  const result = (repo, ...command) => {
    const { code, stdout } = repo.run('git', [...command, ...line.split(' ')], { code: null, env });
    return {
      code,
      stdout,
      refs: repo.git('for-each-ref'),
      reflogs: repo.git('log', '-g', '--all', '--format=%gD %gs'),
    };
  };
  expect(result(forReplant, 'replant', 'replay')).toEqual(result(forGit, 'replay'));
});

test('replay follows replay.refAction, and touches no worktree', () => {
  const repo = stack().config({ 'replay.refAction': 'print' });
  const old = repo.rev('b');
  const file = repo.read('f');
  const [, next] = new RegExp(`^update refs/heads/b (\\w+) ${old}\n$`).exec(
    repo.replant('replay', '--onto', 'main', 'main..b', { env }).stdout,
  );
  expect(repo.replant('replay', '--onto', 'main', '--ref-action=update', 'main..b', { env }).stdout).toBe('');
  expect(repo.rev('b')).toBe(next);
  expect(repo.read('f')).toBe(file);
});

test('on a conflict, replay names the commit and the path, and changes nothing', () => {
  expect(clash().refusal('replay', '--onto', 'main', 'main..topic', { code: 1 })).toMatch(/"change" conflicts in f/);
});
