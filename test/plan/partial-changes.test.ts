import { expect, test } from 'vitest';
import { perform, propose } from '../../src/app/commands/replay.ts';
import { clash, inSession, text } from '../support/scenes.ts';

test('a commit is split by hunks, across a stop and a git gc', async () => {
  const repo = clash();
  const lowerPart = text({ 15: 'mine' });
  // No commit holds this tree, so only the stop can keep it.
  const middle = repo
    .write({ f: lowerPart })
    .sh('git add f; git rm -q after.txt; git write-tree; git reset -q --hard')
    .trim();
  await inSession(repo, async (session) => {
    const proposal = await propose(session, { mode: 'onto', target: 'main', range: [] });
    const [change, after] = proposal.plan.steps;
    const steps = [
      { ...change, id: 'lower', trees: { before: repo.rev('topic~2^{tree}'), after: middle } },
      { ...change, onto: { step: 'lower' }, trees: { before: middle, after: repo.rev('topic~1^{tree}') } },
      after,
    ];
    await perform(session, { ...proposal, plan: { ...proposal.plan, steps } }, {});
  });
  repo.did('git reflog expire --expire=now --all; git gc -q --prune=now');
  repo.did('git replant resolve f --take commit; git replant --continue');
  expect({ lower: repo.show('topic~2:f'), upper: repo.show('topic~1:f') }).toEqual({
    lower: text({ 2: 'up only', 15: 'mine' }),
    upper: text({ 2: 'up only', 15: 'mine', 28: 'mine only' }),
  });
});
