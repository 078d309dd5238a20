import { preparePush } from '../../app/commands/push.ts';
import { usageError } from '../../model/errors.ts';
import type { RepositoryCommand } from '../command.ts';
import { runPrepared } from '../confirm.ts';
import { helpHint } from '../invocation.ts';

export const pushCommand: RepositoryCommand = {
  usage: ['push [<branch>... | --all]'],
  summary: "Push the stack's branches atomically, under a lease.",
  options: ['all', 'except', 'dry-run', 'verify'],
  takes: 'branches',
  examples: [['push docs', 'push one branch, and create it if need be']],
  check(given) {
    if (given.flag('all') && given.words.length)
      throw usageError('--all cannot be used with named branches', helpHint('push'));
  },
  run: async (call) => {
    const { session, given } = call;
    const request = {
      branches: given.words,
      all: given.flag('all'),
      except: given.values('except'),
      verify: given.flag('verify'),
    };
    return runPrepared(call, await preparePush(session, request));
  },
};
