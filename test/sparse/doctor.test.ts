import { describe, expect, test } from 'vitest';
import { sparse } from '../support/scenes.ts';

describe.each([true, false])('with index.sparse=%s', (isIndexSparse) => {
  test.each([
    ['hidden-work', 'git reset -q HEAD~1', [' D out/gone', ' M in/f', ' M out/f', '?? out/new']],
    ['false-deletions', 'git -c core.sparseCheckout=false read-tree HEAD; rm in/f', [' D in/f']],
    ['left-behind', 'mkdir out; git show HEAD:out/f > out/f; echo edited > out/new', [' M out/new']],
    ['missing-files', 'echo /far/ >> .git/info/sparse-checkout', []],
  ])('%s is found and repaired', (id, damage, status) => {
    const repo = sparse(isIndexSparse).did(damage);
    const before = repo.state();
    expect(
      repo
        .json('doctor', { code: 1 })
        .findings.filter(({ fix }) => fix)
        .map((each) => each.id),
    ).toEqual([id]);
    repo.replant('doctor', '--fix');
    expect([repo.status(), repo.has('out/f'), repo.has('far')]).toEqual([
      status,
      id === 'hidden-work',
      id === 'missing-files',
    ]);
    expect(repo.did('git replant undo').state()).toBe(before);
  });

  test('a plain hard reset is no damage', () => {
    expect(sparse(isIndexSparse).did('git reset -q --hard HEAD~1').json('doctor').findings).toEqual([]);
  });
});
