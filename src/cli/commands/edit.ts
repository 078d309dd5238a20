import { refuseIfBusy } from '../../app/commands/replay.ts';
import { prepareReplay } from '../../app/prepared-plan.ts';
import { usageError } from '../../model/errors.ts';
import { RANGED, type RepositoryCommand } from '../command.ts';
import { changesRefs, runPlan } from '../confirm.ts';
import { planOptions, runOptions } from '../requests.ts';

/** With one of these, there is something to do without the editor. */
const SHAPES = ['autosquash', 'linearize', 'exec', 'dry-run', 'yes', 'gpg-sign'] as const;

export const editCommand: RepositoryCommand = {
  usage: ['edit [<range>...]'],
  summary: 'Reorder, reword, squash, split and drop commits across a stack.',
  options: RANGED,
  takes: 'range',
  examples: [
    ['edit HEAD~5', 'edit the last five commits'],
    ['edit --yes --autosquash', 'fold in the fixup! commits'],
  ],
  check(given, hasTerminal) {
    if (!hasTerminal && !SHAPES.some((name) => given.flag(name)))
      throw usageError('the plan editor needs a terminal', 'Without one, use: git replant edit --yes --autosquash');
  },
  run: async (call) => {
    const { session, given } = call;
    if (changesRefs(call)) await refuseIfBusy(session);
    const request = { ...planOptions(given), mode: 'edit' as const, target: '', range: given.words };
    return runPlan(call, await prepareReplay(session, request, runOptions(given)));
  },
};
