import { review } from '../../app/queries/review.ts';
import type { RepositoryCommand } from '../command.ts';

export const reviewCommand: RepositoryCommand = {
  usage: ['review [<merge>]'],
  summary: 'Show what the last operation changed, or what was done by hand in a merge.',
  options: [],
  takes: 'one',
  examples: [['review HEAD~2', 'how that merge was resolved']],
  run: ({ session, given }) => review(session, given.words[0]),
};
