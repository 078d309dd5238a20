import { required, usageError } from '../../model/errors.ts';
import { RUNNING, type RepositoryCommand } from '../command.ts';
import { runPlan, runPrepared } from '../confirm.ts';
import { helpHint } from '../invocation.ts';
import { runOptions } from '../requests.ts';

export const moveCommand: RepositoryCommand = {
  usage: ['move <branch> <parent>', 'move <branch> --below <other>'],
  summary: 'Put a branch on another parent, or beneath another branch.',
  options: ['below', ...RUNNING],
  takes: 'branches',
  examples: [
    ['move ui main', 'put ui, and all that stands on it, on main'],
    ['move ui --below api', 'let ui and api change places'],
  ],
  check(given) {
    if (given.words.length !== (given.value('below') === undefined ? 2 : 1))
      throw usageError('move needs a branch, and either its new parent or --below <other>', helpHint('move'));
  },
  run: async (call) => {
    const { prepareMove } = await import('../../app/commands/move.ts');
    const { session, given } = call;
    const branch = required(given.words[0], 'branch');
    const below = given.value('below');
    const request = below === undefined ? { branch, parent: required(given.words[1], 'parent') } : { branch, below };
    const prepared = await prepareMove(session, request, runOptions(given));
    // With no commit to replay, the plan editor would have nothing to show.
    return prepared.proposal.plan.steps.length ? runPlan(call, prepared) : runPrepared(call, prepared);
  },
};
