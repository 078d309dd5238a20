import type { RepositoryCommand } from '../command.ts';

export const statusCommand: RepositoryCommand = {
  usage: ['status [--verbose]'],
  summary: 'Show the conflicts of a stop, or else the stacks and what each needs.',
  options: ['verbose'],
  takes: 'nothing',
  examples: [['status --json', 'the same, for a script']],
  run: async ({ session, given }) => {
    const { status } = await import('../../app/queries/status.ts');
    return status(session, { verbose: given.flag('verbose') });
  },
};
