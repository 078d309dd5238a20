import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { clash, stack, stopped, text } from '../support/scenes.ts';

test('a stop outlives git gc, and a commit made by hand is accepted', () => {
  const repo = stopped().did(
    'git gc -q --prune=now; echo resolved > f; git commit -qam "by hand"; git replant --continue',
  );
  expect([repo.log('main..topic'), repo.head()]).toEqual([['by hand', 'after'], 'topic']);
});

test('a wiped stop is never taken for an empty commit', () => {
  const repo = stopped().did('git reset -q --hard');
  expect(repo.refusal('--continue')).toContain('--restage');
  repo.replant('--restage', { code: 1 });
  expect(repo.status()).toEqual(['UU f']);
});

test('--quit forgets the stop, and touches no file', () => {
  const repo = stopped();
  const state = repo.state();
  repo.replant('--quit');
  expect([repo.state(), repo.has('.git/CHERRY_PICK_HEAD')]).toEqual([state, false]);
});

test('a branch that moves during a stop is not overwritten, and its new commits can come along', () => {
  const repo = stopped().did('git replant resolve f --take commit; git worktree add -q ../other topic');
  const other = repo.at('../other').commit('meanwhile');
  expect(other.refusal('--onto', 'main')).toContain('part of a stopped replay');
  expect(repo.refusal('--continue')).toContain('--include-new');
  repo.replant('--continue', '--include-new');
  expect([repo.log('main..topic'), other.status()]).toEqual([['change', 'after', 'meanwhile'], []]);
});

test.each([
  ['{"version":1,"tit', 'is damaged'],
  ['{"version":99}', 'newer git-replant'],
])('a state file holding %s gets a clear message, and --abort gets home', (content, message) => {
  const repo = clash().write({ readme: 'uncommitted\n' });
  const state = repo.state();
  stopped(repo.config({ 'rebase.autoStash': true })).write({ '.git/replant/stop.json': content });
  expect(repo.refusal('--continue')).toContain(message);
  repo.replant('--abort');
  expect(repo.state()).toBe(state);
});

test("a second writer is refused, and a dead one's lock is not", () => {
  const repo = stack();
  const lock = (pid) => `.git/replant/locks/${pid}_-_x_${encodeURIComponent(hostname())}`;
  expect(repo.write({ [lock(process.pid)]: '' }).refusal('--onto', 'main')).toContain('another git-replant');
  repo.write({ [lock(process.pid)]: null, [lock(repo.sh('echo $$').trim())]: '' }).replant('--onto', 'main');
  expect(repo.contains('b', 'main')).toBe(true);
});

test.each([
  ['a dirty worktree', () => clash().write({ f: text({ 15: 'mine', 28: 'mine only' }), readme: 'uncommitted\n' })],
  ['a bare repository', () => clash().clone('bare', '--bare')],
])('%s stops in a scratch worktree, which goes afterwards', (_, build) => {
  const repo = build();
  const state = repo.state();
  const scratch = repo.at(repo.json('--onto', 'main', 'topic', { code: 1 }).worktree);
  expect([repo.state(), scratch.status()]).toEqual([state, ['UU f']]);
  scratch.did('git replant resolve f --take onto; git replant --continue');
  expect([repo.log('main..topic'), scratch.has('.')]).toEqual([['change', 'after'], false]);
});
