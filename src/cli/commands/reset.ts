import { prepareReset } from '../../app/commands/reset.ts';
import { usageError } from '../../model/errors.ts';
import { RESET_MODES } from '../../model/request.ts';
import type { RepositoryCommand } from '../command.ts';
import { runPrepared } from '../confirm.ts';
import { atMostOne } from '../invocation.ts';

export const resetCommand: RepositoryCommand = {
  usage: ['reset [--soft | --mixed | --keep | --hard] <rev>'],
  summary: 'Reset so that a sparse checkout hides nothing, and so that it can be undone.',
  options: ['soft', 'mixed', 'keep', 'hard', 'dry-run'],
  takes: 'one',
  examples: [['reset HEAD~1', "uncommit, and see all of the commit's changes"]],
  check(given, hasTerminal) {
    if (given.words.length === 0 && !hasTerminal)
      throw usageError('reset needs a revision', 'For example: git replant reset HEAD~1');
  },
  run: async (call) => {
    const { given } = call;
    const mode = atMostOne(given, RESET_MODES) ?? 'mixed';
    const [target] = given.words;
    if (call.asks && !given.flag('dry-run')) return { screen: 'reset', mode, target };
    return runPrepared(call, prepareReset({ mode, target: target ?? 'HEAD' }));
  },
};
