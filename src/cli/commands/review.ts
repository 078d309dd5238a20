import { usageError } from '../../model/errors.ts';
import type { RepositoryCommand } from '../command.ts';
import { helpHint } from '../invocation.ts';

export const reviewCommand: RepositoryCommand = {
  usage: ['review [<merge>]', 'review --pushed [<branch>...]'],
  summary: 'Show what the last operation changed, what was done by hand in a merge, or what changed since a push.',
  options: ['pushed'],
  takes: 'branches',
  examples: [
    ['review HEAD~2', 'how that merge was resolved'],
    ['review --pushed', 'what reviewers of this stack have not seen yet'],
  ],
  check(given) {
    if (!given.flag('pushed') && given.words.length > 1)
      throw usageError('review takes one merge, or branches with --pushed', helpHint('review'));
  },
  run: async ({ session, given }) => {
    const { reviewPushed } = await import('../../app/queries/review-pushed.ts');
    const { review } = await import('../../app/queries/review.ts');
    return given.flag('pushed') ? reviewPushed(session, given.words) : review(session, given.words[0]);
  },
};
