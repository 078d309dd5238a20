import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../src/cli/parse.ts';
import { planOptions } from '../../src/cli/requests.ts';
import { propose } from '../../src/app/commands/replay.ts';
import { Stacks } from '../../src/app/queries/wizard.ts';
import { commandLineOf, requestOf } from '../../src/model/choices.ts';
import { inSession, newRepo, runs } from '../support/scenes.ts';

test('the command line that the wizard shows gives the plan that the wizard makes', async () => {
  const home = newRepo();
  home.replant('demo', '../demo');
  const repo = home.at('../demo');
  const odd = ["it's$(odd)", 'status', '-dash'];
  for (const name of odd) repo.git('update-ref', `refs/heads/${name}`, 'docs');
  const commit = fc.constantFrom(...repo.git('rev-list', '--branches', '^main').split('\n'));
  const flag = fc.option(fc.boolean(), { nil: undefined });
  const choices = fc.record({
    mode: fc.constantFrom('onto', 'onto', 'advance', 'revert'),
    target: fc.constantFrom('main', 'typo'),
    names: fc.subarray(['api', 'ui', 'docs', 'typo', ...odd], { minLength: 1, maxLength: 3 }),
    excluded: fc.array(commit, { maxLength: 1 }),
    firstParent: fc.boolean(),
    ancestryPath: fc.option(commit, { nil: undefined, freq: 2 }),
    options: fc.record({ contained: flag, linearize: flag }),
  });
  let planned = 0;
  await inSession(repo, async (session) => {
    const stacks = await Stacks.read(session);
    const planOf = (request) =>
      propose(session, request).then(
        ({ plan }) => plan,
        ({ message }) => message,
      );
    const property = fc.asyncProperty(choices, async ({ names, ...chosen }) => {
      const request = requestOf({ ...chosen, ...stacks.rangeOf(names) });
      const words = repo
        .sh(`printf '%s\\n' ${commandLineOf(request)}`)
        .split('\n')
        .slice(2, -1);
      const given = parse(words);
      const plan = await planOf(request);
      expect(
        await planOf({
          ...planOptions(given),
          mode: chosen.mode,
          target: given.value(chosen.mode),
          range: given.words,
        }),
      ).toEqual(plan);
      if (plan.steps?.length) planned++;
    });
    await fc.assert(property, runs(40));
  });
  expect(planned).toBeGreaterThan(10);
});
