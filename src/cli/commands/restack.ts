import { RUNNING, SHAPING, type RepositoryCommand } from '../command.ts';
import { runPlan } from '../confirm.ts';
import { planOptions, runOptions } from '../requests.ts';

export const restackCommand: RepositoryCommand = {
  usage: ['restack'],
  summary: 'Put children back on parents that were amended, rebased or extended.',
  options: [...SHAPING, ...RUNNING],
  takes: 'nothing',
  examples: [['restack --dry-run', 'see what would move']],
  run: async (call) => {
    const { prepareRestack } = await import('../../app/commands/restack.ts');
    return runPlan(call, await prepareRestack(call.session, planOptions(call.given), runOptions(call.given)));
  },
};
