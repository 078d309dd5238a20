import { RUNNING, type RepositoryCommand } from '../command.ts';
import { changesRefs, runPrepared } from '../confirm.ts';
import { planOptions, runOptions } from '../requests.ts';

export const absorbCommand: RepositoryCommand = {
  usage: ['absorb [-a]'],
  summary: 'Fold each staged hunk into the commit of the stack that last changed its lines.',
  options: ['a', 'except', 'strategy-option', ...RUNNING],
  takes: 'nothing',
  examples: [
    ['absorb --dry-run', 'see where each staged hunk would go'],
    ['absorb -a', 'take the changes that are not staged too'],
  ],
  run: async (call) => {
    const { prepareAbsorb } = await import('../../app/commands/absorb.ts');
    const { session, given } = call;
    const { except, strategyOptions } = planOptions(given);
    const request = { all: given.flag('a'), except, strategyOptions };
    const prepared = await prepareAbsorb(session, request, runOptions(given));
    const hasChoices = prepared.survey.hunks.some(({ places }) => places.size > 0);
    if (call.asks && changesRefs(call) && hasChoices) return { screen: 'absorb', prepared };
    return runPrepared({ ...call, asks: false }, prepared);
  },
};
