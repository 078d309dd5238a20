import { proposeRestack } from '../../app/commands/restack.ts';
import { RUNNING, SHAPING, type RepositoryCommand } from '../command.ts';
import { runProposal } from '../confirm.ts';
import { planOptions } from '../requests.ts';

export const restackCommand: RepositoryCommand = {
  usage: ['restack'],
  summary: 'Put children back on parents that were amended, rebased or extended.',
  options: [...SHAPING, ...RUNNING],
  takes: 'nothing',
  examples: [['restack --dry-run', 'see what would move']],
  run: async (call) => runProposal(call, await proposeRestack(call.session, planOptions(call.given))),
};
