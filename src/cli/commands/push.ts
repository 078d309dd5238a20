import type { PushRequest } from '../../app/push-proposal.ts';
import { usageError } from '../../model/errors.ts';
import type { RepositoryCommand } from '../command.ts';
import { runPrepared } from '../confirm.ts';
import { helpHint, type Invocation } from '../invocation.ts';

export function refuseAllWithNames(given: Invocation): void {
  if (given.flag('all') && given.words.length)
    throw usageError('--all cannot be used with named branches', helpHint(given.command));
}

export function pushRequest(given: Invocation): PushRequest {
  return {
    branches: given.words,
    all: given.flag('all'),
    except: given.values('except'),
    verify: given.flag('verify'),
  };
}

export const pushCommand: RepositoryCommand = {
  usage: ['push [<branch>... | --all]'],
  summary: "Push the stack's branches atomically, under a lease.",
  options: ['all', 'except', 'dry-run', 'verify'],
  takes: 'branches',
  examples: [['push docs', 'push one branch, and create it if need be']],
  check: refuseAllWithNames,
  run: async (call) => {
    const { preparePush } = await import('../../app/commands/push.ts');
    return runPrepared(call, await preparePush(call.session, pushRequest(call.given)));
  },
};
