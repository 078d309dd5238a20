/** Versions 1 and 2 of a stop gave a part of a commit by its paths, and knew staged changes by the step's id. */
import { expect, test } from 'vitest';
import { clash, stopped, text } from '../support/scenes.ts';

const STOP_FILE = '.git/replant/stop.json';

/** Turns the waiting stop into one of an earlier version, with the steps that `edit` gives. */
function storeAs(repo, version, edit) {
  const stop = JSON.parse(repo.read(STOP_FILE));
  const steps = edit(stop.plan.steps);
  const moves = stop.plan.moves.map((move) => ({ ...move, to: { step: steps.at(-1).id } }));
  const halt = { ...stop.halt, step: steps[0] };
  return repo.write({ [STOP_FILE]: JSON.stringify({ ...stop, version, halt, plan: { ...stop.plan, steps, moves } }) });
}

const filesOf = (repo, commit) => repo.git('show', '--format=', '--name-only', commit);

test.each([1, 2])('a commit that version %i split by paths is replayed in its parts', (version) => {
  const repo = stopped(clash().commit('pair', { x: 'x\n', y: 'y\n' }));
  storeAs(repo, version, ([change, after, pair]) => [
    change,
    after,
    { ...pair, only: ['x'] },
    { ...pair, id: 'upper', onto: { step: pair.id }, only: ['y'] },
  ]);
  // `resolve` saves the stop again, in the newest version.
  repo.did('git replant resolve f --take commit; git replant --continue');
  expect({ lower: filesOf(repo, 'topic~1'), upper: filesOf(repo, 'topic') }).toEqual({ lower: 'x', upper: 'y' });
  expect(repo.show('topic:f')).toBe(text({ 2: 'up only', 15: 'mine', 28: 'mine only' }));
});

test.each([1, 2])('the staged changes of version %i are folded in, and are not listed as a commit', (version) => {
  const repo = clash();
  const tree = repo.sh('echo x > x; git add x; git write-tree; git reset -q --hard').trim();
  const staged = { id: 'staged', kind: 'fold', commit: repo.git('commit-tree', '-p', 'topic', '-m', 'staged', tree) };
  storeAs(stopped(repo), version, ([change, after]) => [
    change,
    after,
    { ...after, ...staged, subject: 'staged changes', from: after.commit, onto: { step: after.id } },
  ]);
  const { commits } = repo.did('git replant resolve f --take commit').json('--continue');
  expect(commits.map(({ subject }) => subject)).toEqual(['change', 'after']);
  expect(repo.show('topic:x')).toBe('x\n');
});
