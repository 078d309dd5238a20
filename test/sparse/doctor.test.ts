import { describe, expect, test } from 'vitest';
import { sparse } from '../support/scenes.ts';

describe.each([true, false])('with index.sparse=%s', (isIndexSparse) => {
  test.each([
    {
      finding: 'hidden-work',
      damage: 'git reset -q HEAD~1',
      statusAfterRepair: [' D out/gone', ' M in/f', ' M out/f', '?? out/new'],
    },
    {
      finding: 'false-deletions',
      damage: 'git -c core.sparseCheckout=false read-tree HEAD; rm in/f',
      statusAfterRepair: [' D in/f'],
    },
    {
      finding: 'left-behind',
      damage: 'mkdir out; git show HEAD:out/f > out/f; echo edited > out/new',
      statusAfterRepair: [' M out/new'],
    },
    { finding: 'missing-files', damage: 'echo /far/ >> .git/info/sparse-checkout', statusAfterRepair: [] },
  ])('$finding is found and repaired', ({ finding, damage, statusAfterRepair }) => {
    const repo = sparse(isIndexSparse).did(damage);
    const before = repo.state();
    expect(
      repo
        .json('doctor', { code: 1 })
        .findings.filter(({ fix }) => fix)
        .map((each) => each.id),
    ).toEqual([finding]);
    repo.replant('doctor', '--fix');
    expect(repo.status()).toEqual(statusAfterRepair);
    expect(repo.has('out/f')).toBe(finding === 'hidden-work');
    expect(repo.has('far')).toBe(finding === 'missing-files');
    expect(repo.did('git replant undo').state()).toBe(before);
  });

  test('the doctor finds nothing after git reset --hard', () => {
    expect(sparse(isIndexSparse).did('git reset -q --hard HEAD~1').json('doctor').findings).toEqual([]);
  });
});
