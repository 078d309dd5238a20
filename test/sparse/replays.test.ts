import { expect, test } from 'vitest';
import { fork, text } from '../support/scenes.ts';

const forked = () =>
  fork(
    { 'in/f': 'f\n', 'out/f': text(), 'far/f': 'f\n' },
    { 'out/f': text({ 5: 'up' }), 'far/f': 'up\n' },
    { 'out/f': text({ 5: 'mine' }), 'in/f': 'mine\n' },
  );

test.each([
  ['--sparse-index in', ''],
  ['--sparse-index in', 'echo uncommitted > readme'],
  ['--no-sparse-index in', ''],
  ['--no-cone /in/ /readme', ''],
])('with "%s" and "%s", a conflict outside the cone appears for the stop, and leaves again', (patterns, work) => {
  const repo = forked().did(`git sparse-checkout set ${patterns}; ${work}`);
  const layout = () => [repo.git('ls-files', '-t'), repo.git('ls-files', '--sparse', 'far/')];
  const before = layout();
  const { conflicts, worktree } = repo.json('--onto', 'main', { code: 1 });
  const place = repo.at(worktree);
  expect([conflicts[0].hint.includes('git add --sparse'), place.has('out/f'), place.has('far')]).toEqual([
    true,
    true,
    false,
  ]);
  place.did('echo resolved > out/f; git add --sparse out/f; git replant --continue');
  expect([repo.show('topic:out/f'), repo.has('out'), layout()]).toEqual(['resolved\n', false, before]);
});

test.each(['blob:none', 'tree:0'])('a %s clone fetches in batches, and only what a merge needs', (filter) => {
  const many = (edits) =>
    Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`dir/${n}`, text(edits, { name: `file ${n}` })]));
  const source = fork(many({}), { ...many({ 2: 'up' }), 'dir/unneeded': 'unneeded\n' }, many({ 28: 'mine' })).config({
    'uploadpack.allowFilter': true,
  });
  const repo = source.clone('partial', '--sparse', `--filter=${filter}`);
  source.did('mv ../repo ../away');
  expect(repo.refusal('--onto', 'origin/main')).toContain('could not be reached');
  repo.did('mv ../away ../repo');
  const fetches = repo.replant('--onto', 'origin/main', '--debug').stderr.match(/ fetch --no-tags/g);
  expect(fetches.length).toBeLessThan(8);
  expect(repo.git('rev-list', '--objects', '--missing=print', 'topic')).toContain(
    `?${source.rev('main:dir/unneeded')}`,
  );
  expect(repo.did('git fsck --no-dangling; git gc -q').show('topic:dir/7')).toBe(
    text({ 2: 'up', 28: 'mine' }, { name: 'file 7' }),
  );
});
