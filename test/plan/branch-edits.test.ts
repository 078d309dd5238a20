/** A plan that creates and deletes branches and changes settings, with a stop on the way. */
import { expect, test } from 'vitest';
import { perform, propose } from '../../src/app/commands/replay.ts';
import { clash, inSession } from '../support/scenes.ts';

async function stoppedWithEdits() {
  const repo = clash().did('git branch old main~1').config({ 'branch.old.description': 'merged' });
  await inSession(repo, async (session) => {
    const proposal = await propose(session, { mode: 'onto', target: 'main', range: [] });
    const edits = {
      creations: [{ ref: 'refs/heads/lower', to: { step: proposal.plan.steps[0].id } }],
      deletions: [{ ref: 'refs/heads/old', old: repo.rev('old'), to: { commit: repo.rev('main') } }],
      settings: [{ key: 'branch.old.description', before: ['merged'], after: [] }],
    };
    const { outcome } = await perform(session, { ...proposal, plan: { ...proposal.plan, ...edits } }, {});
    expect(outcome).toBe('stopped');
  });
  return repo.did('git replant resolve f --take commit');
}

const seen = (repo) => ({
  branches: Object.keys(repo.branches()),
  description: repo.git('config', 'branch.old.description', { code: null }),
});

test('all of them wait for the stop, happen with --continue, and are undone together', async () => {
  const repo = await stoppedWithEdits();
  const before = { branches: ['main', 'old', 'topic'], description: 'merged' };
  expect(seen(repo)).toEqual(before);
  repo.did('git reflog expire --expire=now --all; git gc -q --prune=now; git replant --continue');
  expect(seen(repo)).toEqual({ branches: ['lower', 'main', 'topic'], description: '' });
  expect(repo.rev('lower')).toBe(repo.rev('topic~1'));
  expect(seen(repo.did('git replant undo'))).toEqual(before);
});

test.each([
  { change: 'git branch -f old main', warning: 'old has changed while the replay waited' },
  { change: 'git worktree add -q ../other old', warning: 'old is checked out' },
])('after "$change", the branch and its settings stay', async ({ change, warning }) => {
  const repo = (await stoppedWithEdits()).did(change);
  expect(repo.json('--continue').warnings).toEqual([expect.stringContaining(warning)]);
  expect(seen(repo)).toEqual({ branches: ['lower', 'main', 'old', 'topic'], description: 'merged' });
});

test('a branch that was made meanwhile under the new name is not overwritten', async () => {
  const repo = (await stoppedWithEdits()).did('git branch lower main');
  expect(repo.json('--continue').warnings).toEqual([expect.stringContaining('lower was made while')]);
  expect(repo.rev('lower')).toBe(repo.rev('main'));
});

test("a plan's settings follow a branch that is renamed at the stop, and undo copies no global value", async () => {
  const repo = clash().did('git config --global branch.other.description global');
  await inSession(repo, async (session) => {
    const proposal = await propose(session, { mode: 'onto', target: 'main', range: [] });
    const settings = [{ key: 'branch.topic.description', before: [], after: ['planned'] }];
    await perform(session, { ...proposal, plan: { ...proposal.plan, settings } }, {});
  });
  const local = () => repo.git('config', '--local', '--get-regexp', 'description', { code: null });
  repo.did('git branch -m topic other; git replant resolve f --take commit; git replant --continue');
  expect(local()).toBe('branch.other.description planned');
  repo.replant('undo');
  expect(local()).toBe('');
});
