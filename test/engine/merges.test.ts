import { expect, test } from 'vitest';
import { clash, fork, newRepo, text } from '../support/scenes.ts';

/** topic merges side, and resolves their conflict on line 15. */
function resolvedMerge(upstream) {
  const repo = newRepo().commit('base', { f: text() });
  repo
    .on('side', 'main')
    .commit('s1', { f: text({ 15: 'side' }) })
    .on('topic', 'main')
    .commit('t1', { f: text({ 15: 'topic' }) });
  repo.git('merge', '-q', 'side', { code: 1 });
  return repo
    .commit('join', { f: text({ 15: 'agreed' }), glue: 'glue\n' })
    .on('main')
    .commit('up', upstream)
    .on('topic');
}

test.each(['merge', 'diff3', 'zdiff3'])('a merge keeps its resolution and its edits (%s)', (style) => {
  const repo = resolvedMerge({ f: text({ 2: 'up' }) }).config({ 'merge.conflictStyle': style });
  repo.replant('--onto', 'main');
  expect(repo.read('f')).toBe(text({ 2: 'up', 15: 'agreed' }));
  expect(repo.read('glue')).toBe('glue\n');
  expect(repo.rev('topic^2')).toBe(repo.rev('side'));
  expect(repo.replant('review', 'topic').stdout).toContain('+agreed');
});

test('an edit made in a merge that now conflicts is a stop, and the merge stays a merge', () => {
  const repo = resolvedMerge({ glue: 'upstream\n' });
  expect(repo.json('--onto', 'main', { code: 1 }).conflicts).toMatchObject([{ paths: ['glue'] }]);
  expect(repo.has('.git/MERGE_HEAD')).toBe(true);
  repo.sh('git replant resolve glue --take both; git replant --continue');
  expect(repo.read('glue')).toBe('upstream\nglue\n');
  expect(repo.log('main..topic^2')).toEqual(['s1']);
});

test('a new conflict between the parents is a stop, and no marker is committed', () => {
  const repo = newRepo()
    .commit('base', { f: text() })
    .on('side', 'main')
    .commit('s1', { f: text({ 15: 'side' }) });
  repo.on('topic', 'main').commit('t1').git('merge', '-q', '-m', 'join', 'side');
  repo
    .on('main')
    .commit('up', { f: text({ 15: 'up' }) })
    .on('topic');
  repo.replant('--onto', 'main', '--first-parent', 'topic', { code: 1 });
  expect(repo.status()).toEqual(['UU f']);
  repo.sh('git replant resolve f --take commit; git replant --continue');
  expect(repo.read('f')).toBe(text({ 15: 'side' }));
  expect(repo.rev('topic^2')).toBe(repo.rev('side'));
});

test('a merge of the trunk is dropped, and its own edits stay', () => {
  const repo = fork({}, { u1: '1\n' }, { t: '1\n' });
  repo.git('merge', '-q', '--no-commit', 'main');
  repo.commit('catch up', { glue: 'glue\n' }).on('main').commit('up2').on('topic');
  repo.replant('--onto', 'main');
  expect(repo.log('--merges', 'topic')).toEqual([]);
  expect(repo.read('glue')).toBe('glue\n');
});

test('--linearize warns of the edits that it loses', () => {
  const said = resolvedMerge({ u: 'u\n' }).replant('--onto', 'main', '--linearize', 'topic', '--dry-run', { code: 1 });
  expect(said.stderr).toMatch(/loses the edits.*glue/);
});

test('an octopus merge is rebuilt', () => {
  const repo = newRepo()
    .commit('base')
    .on('x', 'main')
    .commit('x1')
    .on('y', 'main')
    .commit('y1')
    .on('topic', 'main')
    .commit('t1');
  repo.git('merge', '-q', '-m', 'octopus', 'x', 'y');
  repo.on('main').commit('up').on('topic').replant('--onto', 'main');
  expect(repo.git('log', '-1', '--format=%P')).toBe([repo.rev('topic^'), repo.rev('x'), repo.rev('y')].join(' '));
  expect(repo.files('topic')).toHaveLength(5);
});

test('attributes come from the new base, in a bare repository too', () => {
  const repo = fork(
    { 'd/log': 'one\n' },
    { 'd/log': 'one\nup\n', 'd/.gitattributes': 'log merge=union\n' },
    { 'd/log': 'one\nmine\n' },
  );
  const bare = repo.clone('bare', '--bare');
  bare.replant('--onto', 'main', 'topic');
  expect(bare.show('topic:d/log')).toBe('one\nup\nmine\n');
});

test('a file marked binary conflicts even where its edits lie apart', () => {
  const repo = fork(
    { f: text(), '.gitattributes': 'f binary\n' },
    { f: text({ 2: 'up' }) },
    { f: text({ 28: 'mine' }) },
  );
  expect(repo.json('--onto', 'main', { code: 1 }).conflicts[0].kind).toBe('binary');
});

test('a merge driver runs, from the root of the files', () => {
  const repo = fork(
    { f: text(), '.gitattributes': 'f merge=own\n' },
    { f: text({ 2: 'up' }) },
    { f: text({ 28: 'mine' }) },
  );
  repo.script('driver', 'echo driven > "$1"');
  repo.config({ 'merge.own.driver': './driver %A' }).replant('--onto', 'main');
  expect(repo.show('topic:f')).toBe('driven\n');
});

test('merge.renormalize works with no checkout', () => {
  const repo = fork(
    { f: text({}, { ending: '\r\n' }) },
    { f: text(), '.gitattributes': 'f text\n' },
    { f: text({ 9: 'mine' }, { ending: '\r\n' }) },
    newRepo(),
  );
  const bare = repo.clone('bare', '--bare').config({ 'merge.renormalize': true });
  bare.replant('--onto', 'main', 'topic');
  expect(bare.show('topic:f')).toBe(text({ 9: 'mine' }));
});

test.each(['ours', 'theirs'])('-X %s gives the tree of git rebase', (option) => {
  const repo = clash();
  const twin = repo.copy('twin');
  repo.replant('--onto', 'main', `-X${option}`);
  twin.git('rebase', '-q', `-X${option}`, 'main');
  expect(repo.rev('topic^{tree}')).toBe(twin.rev('topic^{tree}'));
  expect(repo.refusal('--onto', 'main~1', '-Xnonsense', { code: 129 })).toContain('nonsense');
});
