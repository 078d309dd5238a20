/** Moving a branch in the plan editor gives its commits to another. A later restack must not take them for dropped. */
import { expect, test } from 'vitest';
import { prepareReplay } from '../../src/app/prepared-plan.ts';
import { addBranch } from '../../src/plan/edit/branch-edits.ts';
import { moveDown, moveUp, setAction } from '../../src/plan/edit/edits.ts';
import { inSession, tower } from '../support/scenes.ts';

const A = 'branch refs/heads/a';

function replayEdited(repo, edit, range = []) {
  return inSession(repo, async (session) => {
    const prepared = await prepareReplay(session, { mode: 'edit', target: '', range }, {});
    await prepared.withDraft(edit(await prepared.toDraft(session, {}), repo)).apply(session);
  });
}

test.each([
  { name: 'moved down', edit: (draft) => moveDown(draft, A) },
  { name: 'moved down to the base', edit: (draft) => moveDown(moveDown(draft, A), A) },
  { name: 'moved up', edit: (draft) => moveUp(draft, A) },
  { name: 'moved up past its child', edit: (draft) => moveUp(moveUp(moveUp(draft, A), A), A) },
  { name: 'added', edit: (draft, repo) => addBranch(draft, 'refs/heads/new', repo.rev('a~1')) },
])('after a branch is $name, restack changes nothing', async ({ edit }) => {
  const repo = tower();
  const before = repo.branches();
  await replayEdited(repo, edit);
  const edited = repo.branches();
  expect(edited).not.toEqual(before);
  expect(repo.json('restack').warnings).toEqual([]);
  expect(repo.branches()).toEqual(edited);
  expect(repo.log('main..c')).toEqual(['a1', 'a2', 'b1', 'b2', 'c1']);
});

test('a child keeps the commit that it was given when its parent is amended later', async () => {
  const repo = tower();
  await replayEdited(repo, (draft) => moveDown(draft, A));
  repo.on('a').git('commit', '--amend', '-m', 'amended');
  repo.replant('restack');
  expect(repo.log('main..c')).toEqual(['amended', 'a2', 'b1', 'b2', 'c1']);
});

test('a commit that was dropped from the parent alone does leave the child', async () => {
  const repo = tower();
  await replayEdited(repo, (draft) => setAction(draft, repo.rev('a'), 'drop'), ['main..a']);
  repo.replant('restack');
  expect(repo.log('main..c')).toEqual(['a1', 'b1', 'b2', 'c1']);
});
