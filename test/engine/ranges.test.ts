import { expect, test } from 'vitest';
import { clash, newRepo, stack, text } from '../support/scenes.ts';

/** topic: t1, a merge of side (s1), t2. main has moved on. */
function withMerge() {
  const repo = newRepo().commit('base').on('side', 'main').commit('s1').on('topic', 'main').commit('t1');
  repo.git('merge', '-q', '--no-ff', '-m', 'join', 'side');
  return repo.commit('t2').on('main').commit('up');
}
const moved = (report) => report.refs.map(({ ref }) => ref.replace('refs/heads/', '')).sort();

test.each([
  { range: [], branches: ['a', 'b', 'c'] },
  { range: ['b'], branches: ['b'] },
  { range: ['main..b', 'c'], branches: ['b', 'c'] },
  { range: ['--contained', 'b'], branches: ['a', 'b'] },
  { range: ['b^!'], branches: ['b'] },
  { range: ['-1', 'b'], branches: ['b'] },
  { range: ['b', '--not', 'a', '--not', 'c'], branches: ['b', 'c'] },
  { range: ['--exclude=c', '--branches'], branches: ['a', 'b'] },
  { range: ['--glob', 'heads/[bc]'], branches: ['b', 'c'] },
  { range: ['--all', '--except', 'a'], branches: ['b', 'c'] },
  { range: ['b...c'], branches: ['b', 'c'] },
])('--onto main $range moves $branches, with the commits that rev-list lists', ({ range, branches }) => {
  const repo = stack();
  const forGit = range.length
    ? range.filter((word, n) => ![word, range[n - 1]].includes('--except') && word !== '--contained')
    : ['b', 'c'];
  const listed = repo.git('rev-list', '^main', ...forGit).split('\n');
  const report = repo.json('--onto', 'main', ...range);
  expect(moved(report)).toEqual(branches);
  const replayed = report.commits.filter(({ reason }) => reason !== 'outside the range');
  expect(replayed.map(({ old }) => old).sort()).toEqual(listed.sort());
});

test('shared history stays shared, and the reflogs and files follow', () => {
  const repo = stack();
  const old = repo.rev('b');
  repo.replant('--onto', 'main');
  expect(repo.rev('b~2')).toBe(repo.rev('a'));
  expect(repo.rev('c~1')).toBe(repo.rev('a'));
  expect(repo.rev('a~1')).toBe(repo.rev('main'));
  expect(repo.rev('b@{1}')).toBe(old);
  expect(repo.rev('ORIG_HEAD')).toBe(old);
  expect(repo.status()).toEqual([]);
  expect(repo.read('f')).toBe(text({ 2: 'upstream' }));
  expect(repo.json('--onto', 'main').refs).toEqual([]);
});

test('a branch in the middle draws a warning, unless rebase.updateRefs moves it too', () => {
  const repo = stack();
  expect(repo.replant('--onto', 'main', 'b', '--dry-run').stderr).toMatch(/a will stay.*--contained/);
  expect(moved(repo.config({ 'rebase.updateRefs': true }).json('--onto', 'main', 'b'))).toEqual(['a', 'b']);
});

test('tags, remote branches, excepted branches and unnamed protected ones do not move', () => {
  const repo = stack().config({ 'replant.except': 'backup/*' });
  repo.sh('git tag -am v v1 b; git branch backup/b; git branch develop c; git update-ref refs/remotes/origin/b b');
  const others = () => repo.git('rev-parse', 'v1', 'backup/b', 'develop', 'origin/b');
  const before = others();
  expect(moved(repo.json('--onto', 'main', '--all'))).toEqual(['a', 'b', 'c']);
  expect(others()).toBe(before);
});

test('a detached HEAD is replayed, and undone', () => {
  const repo = stack();
  repo.git('checkout', '-q', '--detach');
  const before = repo.commit('loose').state();
  repo.replant('--onto', 'main');
  expect(repo.log('main..HEAD')).toEqual(['a1', 'b1', 'b2', 'loose']);
  expect(repo.head()).toBe('');
  expect(repo.status()).toEqual([]);
  repo.replant('undo');
  expect(repo.state()).toBe(before);
});

test.each(['--author=x', '--grep=b1', '--since=2020', '--reverse', '--no-merges', 'f', '--max-parents=1'])(
  '%s is bad usage',
  (word) => {
    const said = stack().refusal('--onto', 'main', 'main..b', word, { code: 129 });
    expect(said).toContain('git replant edit');
  },
);

test('arguments in the style of git rebase draw a warning with the right spelling', () => {
  const repo = stack();
  expect(repo.replant('--onto', 'main', 'a', 'b', '--dry-run').stderr).toContain('git replant --onto main a..b');
  expect(repo.replant('--onto', 'main', 'main..c', 'a..b', '--dry-run').stderr).toContain(
    'leaves out 1 commit of main..c',
  );
  expect(repo.refusal('main', { code: 129 })).toContain('git replant --onto main');
});

test('an empty range says why', () => {
  const repo = stack();
  expect(repo.replant('--onto', 'main', 'b..b').stdout).toContain('empty');
  expect(repo.replant('--onto', 'main', '--ancestry-path', 'main..b').stdout).toContain('--ancestry-path=<commit>');
});

test('--first-parent and --ancestry-path leave a merged side where it is', () => {
  for (const filter of ['--first-parent', '--ancestry-path=topic~2']) {
    const repo = withMerge();
    repo.replant('--onto', 'main', filter, 'main..topic');
    expect(repo.log('--first-parent', 'topic')).toEqual(['base', 'up', 't1', 'join', 't2']);
    expect(repo.rev('topic~^2')).toBe(repo.rev('side'));
  }
});

test('a kept parent that descends from a rewritten commit is refused', () => {
  const repo = newRepo().commit('base').on('topic', 'main').commit('t1').on('side', 'topic').commit('s1').on('topic');
  repo.git('merge', '-q', '--no-ff', '-m', 'join', 'side');
  expect(repo.on('main').commit('up').refusal('--onto', 'main', '--first-parent', 'topic')).toMatch(
    /"s1"[^]*--linearize/,
  );
});

test('--linearize flattens merges, or makes each one commit with --first-parent', () => {
  const repo = withMerge();
  const twin = repo.copy('twin');
  repo.replant('--onto', 'main', '--linearize', 'topic');
  twin.replant('--onto', 'main', '--linearize', '--first-parent', 'topic');
  expect(repo.log('main..topic')).toEqual(['t1', 's1', 't2']);
  expect(twin.log('main..topic')).toEqual(['t1', 'join', 't2']);
  expect(twin.rev('topic^{tree}')).toBe(repo.rev('topic^{tree}'));
});

test('--advance copies single commits in the order given, and --revert goes newest first', () => {
  const repo = stack().on('main');
  repo.replant('--advance', 'main', 'b', 'c');
  expect(repo.log('main').slice(2)).toEqual(['b2', 'c1']);
  expect(repo.has('c1.txt')).toBe(true);
  expect(repo.status()).toEqual([]);
  const twin = repo.copy('twin');
  repo.replant('--revert', 'main', 'main~2..main');
  twin.git('revert', '--no-edit', 'main~2..main');
  const made = (each) => each.git('log', '-2', '--format=%T %an %B');
  expect(made(repo)).toBe(made(twin));
});

test('a revert that conflicts stops, and git sees a revert', () => {
  const repo = newRepo().commit('one', { f: '1\n' }).commit('two', { f: '2\n' }).commit('three', { f: '3\n' });
  repo.replant('--revert', 'main', 'main~1', { code: 1 });
  expect(repo.rev('REVERT_HEAD')).toBe(repo.rev('main~1'));
  repo.replant('resolve', 'f', '--take', 'commit');
  repo.replant('--continue');
  expect(repo.log('main').at(-1)).toBe('Revert "two"');
  expect(repo.read('f')).toBe('1\n');
  expect(repo.head()).toBe('main');
});

test.each([
  { policy: 'drop', exitCode: 0, commitsLeft: ['marker'] },
  { policy: 'keep', exitCode: 0, commitsLeft: ['same', 'marker'] },
  { policy: 'stop', exitCode: 1, commitsLeft: ['same', 'marker'] },
])('with --empty set to $policy, the branch ends with $commitsLeft', ({ policy, exitCode, commitsLeft }) => {
  const repo = newRepo()
    .commit('base', { f: text() })
    .on('topic', 'main')
    .commit('same', { f: text({ 5: 'x' }) })
    .commit('marker', {});
  repo
    .on('main')
    .commit('up', { f: text({ 5: 'x', 25: 'y' }) })
    .on('topic');
  repo.replant('--onto', 'main', `--empty=${policy}`, { code: exitCode });
  if (exitCode) repo.sh('git commit -q --allow-empty --no-edit && git replant --continue');
  expect(repo.log('main..topic')).toEqual(commitsLeft);
});

test('a forecast marks what depends on a conflict, and writes nothing', () => {
  const repo = clash().commit('again', { f: text({ 15: 'mine, again', 28: 'mine only' }) });
  const listing = () => repo.sh('find .git -type f -exec cksum {} + | sort');
  const before = listing();
  const { commits } = repo.json('--onto', 'main', '--dry-run', { code: 1 });
  expect(commits.map(({ result }) => result)).toEqual(['conflict', 'picked', 'blocked']);
  expect(listing()).toBe(before);
  expect(repo.sh('ls "$TMPDIR"')).toBe('');
});

test('printed updates feed git update-ref, in a bare repository', () => {
  const bare = stack().clone('bare', '--bare');
  const before = bare.branches();
  const input = bare.replant('--onto', 'main', '--ref-action=print', '--branches').stdout;
  expect(bare.branches()).toEqual(before);
  bare.git('update-ref', '--stdin', { input });
  expect(bare.log('c')).toEqual(['base', 'up', 'a1', 'c1']);
});

test('many commits go into one pack that git accepts', () => {
  const repo = newRepo()
    .commit('base', { 'd/f': text(), big: text().repeat(20) })
    .on('topic', 'main');
  repo.sh(
    'for n in $(seq 40); do echo $n >> d/f; echo $n >> big; [ $n != 20 ] || { git rm -rqf d; echo file > d; }; [ $n != 20 ] || { git add -A; git commit -qm swap; rm d; mkdir d; }; echo $n > d/$n; git add -A; git commit -qm $n; done',
  );
  repo.on('main').commit('up', { big: `top\n${text().repeat(20)}` });
  const twin = repo.copy('twin');
  repo.replant('--onto', 'main', 'topic', '--verify-with-git');
  twin.git('rebase', '-q', 'main', 'topic');
  expect(repo.git('log', '--format=%T', 'topic')).toBe(twin.git('log', '--format=%T', 'topic'));
  expect(repo.sh('ls .git/objects/pack/*.pack | wc -l').trim()).toBe('1');
  expect(repo.git('fsck', '--strict', '--no-dangling')).toBe('');
});
