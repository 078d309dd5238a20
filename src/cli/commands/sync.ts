import { fetchForSync, performSync, previewSync, proposeSync } from '../../app/commands/sync.ts';
import { usageError } from '../../model/errors.ts';
import { withWarnings } from '../../model/report.ts';
import { RUNNING, type RepositoryCommand } from '../command.ts';
import { runPrepared } from '../confirm.ts';
import { planOptions, runOptions } from '../requests.ts';

export const syncCommand: RepositoryCommand = {
  usage: ['sync [--no-fetch] [--prune] [<branch>...]'],
  summary: 'Fetch, then bring every stack, or the named ones, onto its base.',
  options: ['fetch', 'prune', 'resolve', 'reapply-cherry-picks', 'except', 'empty', 'strategy-option', ...RUNNING],
  takes: 'branches',
  examples: [['sync --prune', 'and delete what has been merged']],
  check(given) {
    if (given.flag('resolve') && given.flag('prune'))
      throw usageError('--resolve cannot be used with --prune', 'Prune afterwards.');
  },
  run: async (call) => {
    const { session, given } = call;
    const request = {
      ...planOptions(given),
      branches: given.words,
      prune: given.flag('prune'),
      resolve: given.flag('resolve'),
    };
    const fetches = given.flag('fetch') ?? !given.flag('dry-run');
    const beforeFetch = fetches ? await fetchForSync(session, request) : undefined;
    const proposal = await proposeSync(session, { ...request, beforeFetch });
    const stale =
      !fetches && !given.has('fetch') && session.hasRemotes
        ? ['a dry run does not fetch; add --fetch to see what the remote has now']
        : [];
    return runPrepared(call, {
      title: 'Sync',
      preview: async () => withWarnings(await previewSync(session, proposal, runOptions(given)), stale),
      apply: () => performSync(session, proposal, runOptions(given)),
    });
  },
};
