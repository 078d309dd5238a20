import { withWarnings } from '../../model/report.ts';
import type { SyncMethod } from '../../model/request.ts';
import { RUNNING, type RepositoryCommand } from '../command.ts';
import { runPrepared } from '../confirm.ts';
import type { Invocation } from '../invocation.ts';
import { planOptions, runOptions } from '../requests.ts';

function methodOf(given: Invocation): SyncMethod | undefined {
  if (!given.has('merge')) return undefined;
  return given.flag('merge') ? 'merge' : 'replay';
}

export const syncCommand: RepositoryCommand = {
  usage: ['sync [--no-fetch] [--prune] [--merge] [--merged <branch>] [<branch>...]'],
  summary: 'Fetch, then bring every stack, or the named ones, onto its base.',
  options: [
    'fetch',
    'prune',
    'merge',
    'merged',
    'resolve',
    'reapply-cherry-picks',
    'except',
    'empty',
    'strategy-option',
    ...RUNNING,
  ],
  takes: 'branches',
  examples: [['sync --prune', 'and delete what has been merged']],
  run: async (call) => {
    const { prepareSync } = await import('../../app/commands/sync.ts');
    const { session, given } = call;
    const request = {
      ...planOptions(given),
      branches: given.words,
      method: methodOf(given),
      merged: given.values('merged'),
      prune: given.flag('prune'),
      resolve: given.flag('resolve'),
      fetch: given.flag('fetch') ?? !given.flag('dry-run'),
    };
    const prepared = await prepareSync(session, request, runOptions(given));
    const mayBeStale = given.flag('dry-run') && !given.has('fetch') && session.hasRemotes;
    if (!mayBeStale) return runPrepared(call, prepared);
    const warning = 'a dry run does not fetch; add --fetch to see what the remote has now';
    return withWarnings(await prepared.preview(session), [warning]);
  },
};
