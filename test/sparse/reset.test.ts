import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { reset } from '../../src/app/commands/reset.ts';
import { commits, importFork } from '../support/histories.ts';
import { inSession, newRepo, runs, sparse } from '../support/scenes.ts';

describe.each([true, false])('with index.sparse=%s', (isIndexSparse) => {
  test('a reset shows what it would in a full checkout, and the next commit has the same tree', async () => {
    const source = newRepo();
    const step = fc.record({
      mode: fc.constantFrom('mixed', 'mixed', 'soft', 'keep', 'hard'),
      target: fc.constantFrom('base', 'origin/main', 'origin/topic'),
    });
    const property = fc.asyncProperty(
      commits(3),
      commits(3),
      fc.array(step, { minLength: 2, maxLength: 2 }),
      async (upstream, topic, steps) => {
        importFork(source, upstream, topic);
        source.write({ '../full': null, '../thin': null });
        const [full, thin] = ['full', 'thin'].map((name) => source.clone(name, '--branch=topic'));
        thin.git(
          'sparse-checkout',
          'set',
          isIndexSparse ? '--sparse-index' : '--no-sparse-index',
          '--skip-checks',
          'e',
        );
        for (const { mode, target } of steps) {
          full.git('reset', '-q', `--${mode}`, target);
          await inSession(thin, (session) => reset(session, { mode, target }));
          expect(thin.status()).toEqual(full.status());
          expect(thin.commit('next', {}).rev('HEAD^{tree}')).toBe(full.commit('next', {}).rev('HEAD^{tree}'));
        }
      },
    );
    await fc.assert(property, runs(5));
  });

  test('a reset writes only what has to be visible, says how to stage it, and the doctor leaves it alone', () => {
    const repo = sparse(isIndexSparse);
    const tree = repo.rev('HEAD^{tree}');
    const [command] = /git add --sparse .*/.exec(repo.replant('reset', 'HEAD~1').stdout);
    expect(repo.has('out/f')).toBe(true);
    expect(repo.has('far')).toBe(false);
    repo.replant('doctor');
    expect(repo.did(`git add -u in; ${command}`).git('write-tree')).toBe(tree);
  });

  test('a deletion alone gets a command that stages it too', () => {
    const repo = sparse(isIndexSparse).did('git rm -q --sparse far/away; git commit -qm remove');
    const [command] = /git add --sparse .*/.exec(repo.replant('reset', 'HEAD~1').stdout);
    expect(repo.did(command).status()).toEqual(['D  far/away']);
  });

  test('undo brings back what --hard discarded', () => {
    const repo = sparse(isIndexSparse).did('echo staged > in/f; git add in/f; echo unstaged >> in/f');
    const before = repo.state();
    expect(repo.json('reset', '--hard', 'HEAD~1').reset.discarded).toEqual(['in/f']);
    expect(repo.status()).toEqual([]);
    expect(repo.did('git replant undo').state()).toBe(before);
    expect(repo.has('out')).toBe(false);
  });
});
