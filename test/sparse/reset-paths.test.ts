import { expect, test } from 'vitest';
import { reset } from '../../src/app/commands/reset.ts';
import { inSession, newRepo, sparse } from '../support/scenes.ts';

const FILE_FOR_DIRECTORY =
  'git rm -rq --sparse far; git update-index --add --cacheinfo 100644,$(git rev-parse :in/f),far';

test.each([
  { paths: ['out/f'] },
  { paths: ['out'], isIndexSparse: true },
  { paths: ['*/f'], isIndexSparse: true },
  { paths: [':!out/new'] },
  { paths: [':(icase)OUT/GONE'], isIndexSparse: true },
  { paths: ['f', '../out/new'], from: 'in' },
  { paths: ['out'], target: 'HEAD~1^{tree}' },
  { paths: ['.'], target: 'HEAD', before: 'git reset -q --soft HEAD~1', isIndexSparse: true },
  { paths: ['far/away'], before: `${FILE_FOR_DIRECTORY}; git commit -qm file; git reset -q --hard` },
])('a reset of $paths equals that of git in a full checkout', async (example) => {
  const { paths, target = 'HEAD~1', from = '.', before = 'true', isIndexSparse = false } = example;
  const thin = sparse(isIndexSparse).did(before);
  const full = sparse(false).did(`git sparse-checkout disable; ${before}`);
  const head = thin.rev('HEAD');
  full.git('-C', from, 'reset', '-q', target, '--', ...paths);
  const start = { path: `${thin.path}/${from}`, env: thin.env };
  const { warnings } = await inSession(start, (session) => reset(session, { mode: 'mixed', target, paths }));
  expect(warnings).toEqual([]);
  expect(thin.rev('HEAD')).toBe(head);
  expect(thin.status()).toEqual(full.status());
  expect(thin.git('write-tree')).toBe(full.git('write-tree'));
  expect(thin.git('diff')).toBe(full.git('diff'));
});

test('the command line reads paths as git does, forecasts, and can be undone', () => {
  const repo = sparse(true);
  const before = repo.state();
  expect(repo.json('reset', '--dry-run', 'HEAD~1', 'out/f').reset.visible).toEqual(['out/f']);
  expect(repo.replant('reset', '--hard', 'HEAD~1', '--', 'out/f', { code: 129 }).stderr).toContain('not take paths');
  expect(repo.replant('reset', '--', 'mistyped').stderr).toContain('matches no tracked file');
  expect(repo.state()).toBe(before);
  repo.replant('reset', 'HEAD~1', '--', 'out');
  expect(repo.did('git replant undo').state()).toBe(before);
  expect(repo.did('echo more >> in/f; git add in/f; git replant reset in/f').status()).toEqual([' M in/f']);
});

test('a path is unstaged before the first commit', async () => {
  const repo = newRepo().did('echo a > a; echo b > b; git add a b');
  await inSession(repo, (session) => reset(session, { mode: 'mixed', target: 'HEAD', paths: ['a'] }));
  expect(repo.status()).toEqual(['?? a', 'A  b']);
});

test('a soft reset names what will be staged', async () => {
  const repo = sparse(true).did('echo s > staged; git add staged; echo i > intended; git add -N intended');
  const report = await inSession(repo, (session) => reset(session, { mode: 'soft', target: 'HEAD~1' }));
  expect(report.reset.staged).toEqual(['in/f', 'out/f', 'out/gone', 'out/new', 'staged']);
});

test('a lone word after -- is the revision, as in the first release, unless it names a file', () => {
  const repo = newRepo().commit('one').commit('two').commit('three');
  repo.replant('reset', '--hard', '--', 'HEAD~1');
  repo.replant('reset', '--', 'HEAD~1');
  expect(repo.log()).toEqual(['one']);
  repo.did('git branch two.txt HEAD@{1}; git add two.txt').replant('reset', '--', 'two.txt');
  expect(repo.log()).toEqual(['one']);
  expect(repo.status()).toEqual(['?? two.txt']);
});
