import type { RepositoryCommand } from '../command.ts';
import { runPrepared } from '../confirm.ts';
import { pushRequest, refuseAllWithNames } from './push.ts';

export const submitCommand: RepositoryCommand = {
  usage: ['submit [--draft] [<branch>... | --all]'],
  summary: 'Push the stack, and open or update a pull request for each branch, based on its parent.',
  options: ['draft', 'all', 'except', 'dry-run', 'verify'],
  takes: 'branches',
  examples: [['submit --draft api', 'only api and the branches beneath it, as drafts']],
  check: refuseAllWithNames,
  run: async (call) => {
    const { prepareSubmit } = await import('../../app/commands/submit.ts');
    const { session, given } = call;
    const prepared = await prepareSubmit(session, { ...pushRequest(given), draft: given.flag('draft') });
    return runPrepared(call, prepared);
  },
};
