import { prepareSync } from '../../app/commands/sync.ts';
import { withWarnings } from '../../model/report.ts';
import { RUNNING, type RepositoryCommand } from '../command.ts';
import { runPrepared } from '../confirm.ts';
import { planOptions, runOptions } from '../requests.ts';

export const syncCommand: RepositoryCommand = {
  usage: ['sync [--no-fetch] [--prune] [--merged <branch>] [<branch>...]'],
  summary: 'Fetch, then bring every stack, or the named ones, onto its base.',
  options: [
    'fetch',
    'prune',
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
    const { session, given } = call;
    const request = {
      ...planOptions(given),
      branches: given.words,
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
