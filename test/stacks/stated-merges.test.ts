import { describe, expect, test } from 'vitest';
import { perform } from '../../src/app/commands/replay.ts';
import { mergeEvidence } from '../../src/app/reports/evidence.ts';
import { forecastSync } from '../../src/app/queries/sync-forecast.ts';
import { forecast } from '../../src/replay/replay.ts';
import { Survey } from '../../src/stack/survey.ts';
import { inSession, newRepo, text } from '../support/scenes.ts';

/** a: a1, a2. b on a: b1. Request 12 has a last touch above a, and is squashed into main. */
function squashedWithLastTouch(repo = newRepo()) {
  repo.commit('base', { f: text() });
  repo.on('a', 'main').commit('a1', { f: text({ 5: 'draft' }) });
  repo.commit('a2').on('b', 'a').commit('b1');
  repo.did('git checkout -q --detach a').commit('last touch', { f: text({ 5: 'final' }) });
  const head = repo.rev('HEAD');
  repo.on('main').commit('news').did(`git merge -q --squash ${head}`).commit('a squashed', {});
  return { repo, request: { head, mergeCommit: repo.rev('main'), request: 12 } };
}

async function forecastWith(session, requests) {
  const statedMerges = new Map(Object.entries(requests).map(([name, merge]) => [`refs/heads/${name}`, merge]));
  const survey = await Survey.take(session.ws, { operations: [], deletedCounterparts: new Map(), statedMerges });
  return forecastSync(session, { branches: [] }, survey);
}

/** Why each dropped commit goes, by its subject; the evidence for each merged branch; and the warnings. */
function verdict(repo, requests) {
  return inSession(repo, async (session) => {
    const { plan, outcome, stacks } = await forecastWith(session, requests);
    const dropped = plan.steps.filter(({ id }) => outcome.results.get(id).result === 'upstream');
    const merged = stacks.flat().filter((branch) => branch.merged);
    return {
      dropped: Object.fromEntries(dropped.map(({ id, subject }) => [subject, outcome.results.get(id).reason])),
      merged: merged.map((branch) => mergeEvidence(branch.merged)),
      warnings: plan.warnings,
    };
  });
}

const BOTH = { a1: 'merged in #12', a2: 'merged in #12' };

describe('a merged request', () => {
  test('takes its commits out of the branch and its child', async () => {
    const { repo, request } = squashedWithLastTouch();
    expect(await verdict(repo, { a: request })).toEqual({
      dropped: BOTH,
      merged: [expect.stringContaining('#12 held its commits')],
      warnings: [],
    });
  });

  test('leaves a later commit', async () => {
    const { repo, request } = squashedWithLastTouch();
    repo.on('a').commit('later');
    expect(await verdict(repo, { a: request })).toMatchObject({ dropped: BOTH, merged: [] });
  });

  test('covers the copies that a rebase made, in a child of a deleted branch', async () => {
    const { repo, request } = squashedWithLastTouch();
    repo.did('git rebase -q main~ b && git branch -qD a');
    expect((await verdict(repo, { a: request })).dropped).toEqual(BOTH);
  });

  test('leaves a commit that was amended since', async () => {
    const { repo, request } = squashedWithLastTouch();
    repo.did('git branch -qD b').on('a').commit('a2', { extra: 'extra\n' }, '--amend');
    expect((await verdict(repo, { a: request })).dropped).toEqual({ a1: 'merged in #12' });
  });

  test('leaves what a later branch of the same name has picked again', async () => {
    const { repo, request } = squashedWithLastTouch();
    repo.did('git branch -qD a b').on('a', 'main').commit('remove', { 'a2.txt': null });
    repo.did(`git cherry-pick ${request.head}~`).on('main').commit('more news');
    expect(await verdict(repo, { a: request })).toEqual({ dropped: {}, merged: [], warnings: [] });
  });

  test.each([
    { what: 'the base lacks the merge', line: 'git reset -q --hard main~', why: 'does not contain that merge' },
    { what: 'it was reverted', line: 'git revert --no-edit main', why: 'has since taken back' },
    { what: 'its head is missing', line: '', facts: { head: '1'.repeat(40) }, why: 'is not in this repository' },
    { what: 'its merge is missing', line: '', facts: { mergeCommit: '1'.repeat(40) }, why: 'does not contain' },
  ])('drops nothing where $what', async ({ line, facts, why }) => {
    const { repo, request } = squashedWithLastTouch();
    expect(await verdict(repo.did(line), { a: { ...request, ...facts } })).toEqual({
      dropped: {},
      merged: [],
      warnings: [expect.stringContaining(why)],
    });
  });

  test('has landed once the branch that it was merged into has', async () => {
    const repo = newRepo().commit('base').on('a', 'main').commit('a1').on('b', 'a').commit('b1', { g: 'draft\n' });
    repo.did('git checkout -q --detach a').commit('b squashed', { g: 'final\n' });
    const b = { head: repo.rev('b'), mergeCommit: repo.rev('HEAD'), request: 2 };
    expect((await verdict(repo.on('main'), { b })).dropped).toEqual({});
    repo.did(`git merge -q --squash ${b.mergeCommit}`).commit('a squashed', {});
    const a = { head: b.mergeCommit, mergeCommit: repo.rev('main'), request: 1 };
    expect((await verdict(repo, { a, b })).dropped).toEqual({ a1: 'merged in #1', b1: 'merged in #2' });
  });

  test('is still believed after a stop, and after git gc', async () => {
    const repo = newRepo().commit('root', { g: 'old\n' }).on('x', 'main').commit('x1', { g: 'mine\n' });
    const { request } = squashedWithLastTouch(repo.on('main').commit('clash', { g: 'new\n' }));
    await inSession(repo, async (session) => {
      const { plan } = await forecastWith(session, { a: request });
      const steps = plan.steps.toSorted((one, other) => Number(other.branch === 'x') - Number(one.branch === 'x'));
      await perform(session, { title: 'sync', plan: { ...plan, steps } }, {});
    });
    repo.did('git reflog expire --expire-unreachable=now --all && git gc -q --prune=now');
    const { commits } = repo.json('--skip');
    expect(commits.find(({ subject }) => subject === 'a1').reason).toBe('merged in #12');
    expect(repo.log('main..b')).toEqual(['b1']);
  });
});

test.each([
  { what: 'a head that lacks the commit', facts: (repo) => ({ head: repo.rev('main') }), why: '#12 did not hold' },
  { what: 'a copy with another change', facts: (repo) => ({ heldAs: repo.rev('a') }), why: '#12 did not hold' },
  { what: 'a merge outside the base', facts: (repo) => ({ mergeCommit: repo.rev('a') }), why: 'not part of the new' },
])('the check refuses a statement with $what', async ({ facts, why }) => {
  const { repo, request } = squashedWithLastTouch();
  const warning = await inSession(repo, async (session) => {
    const { plan } = await forecastWith(session, { a: request });
    const [first] = plan.steps;
    const falsified = { ...first, statements: [{ ...first.statements[0], ...facts(repo) }] };
    const { results } = await forecast(session.ws, { ...plan, steps: [falsified] });
    return results.get(first.id).warning;
  });
  expect(warning).toContain(why);
});
