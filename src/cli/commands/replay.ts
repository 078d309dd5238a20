import { required, usageError, ReplantError } from '../../model/errors.ts';
import { MODES, type RepositoryCommand } from '../command.ts';
import { atMostOne, helpHint } from '../invocation.ts';
import { spelled } from '../options.ts';

export const plumbingCommand: RepositoryCommand = {
  usage: ['replay ([--contained] --onto <rev> | --advance <branch> | --revert <branch>) [--ref <ref>] <range>...'],
  summary: 'git replay, flag for flag: no stop, no prompt, and no worktree touched.',
  options: [...MODES, 'contained', 'ref', 'ref-action', 'linearize', 'verify-with-git'],
  takes: 'range',
  examples: [['replay --onto main main..topic', 'rebase in a bare repository']],
  check(given) {
    const modes = MODES.filter((mode) => given.has(mode));
    if (modes.length === 0) throw usageError('replay needs one of --onto, --advance and --revert', helpHint('replay'));
    if (modes.length > 1)
      throw new ReplantError(`${modes.map(spelled).join(' and ')} cannot be used together`, helpHint('replay'));
  },
  run: async ({ session, given }) => {
    const { plumbingReplay } = await import('../../app/commands/plumbing.ts');
    const mode = required(atMostOne(given, MODES), 'mode');
    const shape = { contained: given.flag('contained'), linearize: given.flag('linearize'), ref: given.value('ref') };
    return plumbingReplay(session, {
      mode,
      target: required(given.value(mode), 'target'),
      range: given.words,
      ...shape,
      refAction: given.value('ref-action'),
      listsLeftOut: given.flag('json'),
    });
  },
};
