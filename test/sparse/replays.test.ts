import { expect, test } from 'vitest';
import { fork, text } from '../support/scenes.ts';

const forked = () =>
  fork(
    { 'in/f': 'f\n', 'out/f': text(), 'far/f': 'f\n' },
    { 'out/f': text({ 5: 'up' }), 'far/f': 'up\n' },
    { 'out/f': text({ 5: 'mine' }), 'in/f': 'mine\n' },
  );

test.each([
  { patterns: '--sparse-index in', uncommittedWork: '' },
  { patterns: '--sparse-index in', uncommittedWork: 'echo uncommitted > readme' },
  { patterns: '--no-sparse-index in', uncommittedWork: '' },
  { patterns: '--no-cone /in/ /readme', uncommittedWork: '' },
])(
  'with $patterns and the work $uncommittedWork, a conflicted file outside the cone is on disk only during the stop',
  ({ patterns, uncommittedWork }) => {
    const repo = forked().did(`git sparse-checkout set ${patterns}; ${uncommittedWork}`);
    const layout = () => ({ flags: repo.git('ls-files', '-t'), farEntries: repo.git('ls-files', '--sparse', 'far/') });
    const before = layout();
    const { conflicts, worktree } = repo.json('--onto', 'main', { code: 1 });
    const place = repo.at(worktree);
    expect(conflicts[0].hint).toContain('git add --sparse');
    expect(place.has('out/f')).toBe(true);
    expect(place.has('far')).toBe(false);
    place.did('echo resolved > out/f; git add --sparse out/f; git replant --continue');
    expect(repo.show('topic:out/f')).toBe('resolved\n');
    expect(repo.has('out')).toBe(false);
    expect(layout()).toEqual(before);
  },
);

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
