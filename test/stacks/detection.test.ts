import fc from 'fast-check';
import { expect, test } from 'vitest';
import { propose } from '../../src/app/commands/replay.ts';
import { importedCommit } from '../support/histories.ts';
import { fork, inSession, newRepo, runs, text } from '../support/scenes.ts';

const edit = fc.record({ file: fc.constantFrom('a', 'b', 'dir/c'), line: fc.nat(5) });
const story = fc.record({
  stack: fc.array(edit, { minLength: 2, maxLength: 6 }),
  share: fc.nat(6),
  way: fc.constantFrom('rebase', 'cherry-pick', 'squash'),
  later: fc.array(edit, { maxLength: 3 }),
});

/** Every edit writes words of its own, so a change is upstream only if it was merged. */
function applied(tree, { file, line, words }) {
  return new Map(tree).set(file, { mode: '100644', lines: tree.get(file).lines.toSpliced(4 * line, 1, words) });
}

test('what was merged in any of the three ways is dropped, and nothing else is', async () => {
  const repo = newRepo();
  const lines = (name) => text({}, { name }).trimEnd().split('\n');
  const base = new Map(['a', 'b', 'dir/c', 'other'].map((name) => [name, { mode: '100644', lines: lines(name) }]));
  const property = fc.asyncProperty(story, async ({ stack, share, way, later }) => {
    const topic = stack.map((each, n) => ({ ...each, words: `topic ${n}` }));
    const merged = topic.slice(0, share);
    const noise = (n) => ({ file: 'other', line: n % 6, words: `noise ${n}` });
    // Each commit is a list of edits.
    const landing = {
      squash: merged.length ? [merged] : [],
      rebase: merged.map((each) => [each]),
      'cherry-pick': merged.flatMap((each, n) => [[each], [noise(n + 1)]]),
    };
    const branch = (name, commits) => {
      let tree = base;
      return commits.map((edits, n) => {
        for (const each of edits) tree = applied(tree, each);
        return importedCommit(`refs/heads/${name}`, `${name} ${n}`, tree, n ? undefined : 'refs/tags/base');
      });
    };
    const input = [
      importedCommit('refs/tags/base', 'base', base),
      ...branch(
        'topic',
        topic.map((each) => [each]),
      ),
      ...branch('main', [[noise(0)], ...landing[way], ...later.map((each, n) => [{ ...each, words: `later ${n}` }])]),
    ];
    repo.git('fast-import', '--quiet', '--force', { input: input.join('') });
    const { plan } = await inSession(repo, (session) =>
      propose(session, { mode: 'onto', target: 'main', range: ['topic'] }),
    );
    expect(plan.steps.map(({ kind }) => kind)).toEqual(stack.map((_, n) => (n < merged.length ? 'upstream' : 'pick')));
  });
  await fc.assert(property, runs(25));
});

test('a change that was merged and then reverted is kept, with a warning', () => {
  const repo = fork({ f: text() }, { f: text({ 5: 'x' }) }, { f: text({ 5: 'x' }) }).did(
    'git switch -q main; git revert --no-edit HEAD; git switch -q topic',
  );
  expect(repo.replant('--onto', 'main').stderr).toMatch(/kept \w+ "change": merged upstream as \w+, then reverted/);
  expect(repo.log('main..topic')).toEqual(['change']);
});

test('where upstream took back only some files, the warning names them', () => {
  const change = { f: text({ 5: 'x' }), g: text({ 5: 'y' }) };
  const repo = fork({ f: text(), g: text() }, change, change).on('main').commit('take back', { g: text() }).on('topic');
  expect(repo.replant('--onto', 'main').stderr).toContain('then reverted in part (g)');
  expect(repo.git('diff', '--name-only', 'main', 'topic')).toBe('g');
});
