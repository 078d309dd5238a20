import type { Entry } from '../../app/entry.ts';
import type { Report } from '../../model/report.ts';
import type { RepositoryCommand, Call } from '../command.ts';
import { runPrepared } from '../confirm.ts';

async function runInversion(call: Call, direction: 'undo' | 'redo'): Promise<Report | Entry> {
  const { prepareInversion } = await import('../../app/commands/undo.ts');
  const { given } = call;
  const request = { direction, id: given.words[0], force: given.flag('force'), autostash: given.flag('autostash') };
  return runPrepared(call, prepareInversion(request));
}

export const undoCommand: RepositoryCommand = {
  usage: ['undo [--force] [<id>]'],
  summary: 'Take back the last operation, or the one with this id.',
  options: ['force', 'dry-run', 'autostash'],
  takes: 'one',
  examples: [['undo --dry-run', 'see what would go back']],
  run: (call) => runInversion(call, 'undo'),
};

export const redoCommand: RepositoryCommand = {
  usage: ['redo [--force]'],
  summary: 'Do again what undo took back.',
  options: ['force', 'dry-run', 'autostash'],
  takes: 'nothing',
  examples: [['redo', 'after an undo']],
  run: (call) => runInversion(call, 'redo'),
};

export const historyCommand: RepositoryCommand = {
  usage: ['history [--all]'],
  summary: 'List the operations, and the edits that were saved when discarded.',
  options: ['all'],
  takes: 'nothing',
  examples: [
    ['history', 'find the id for undo'],
    ['history --all', 'also list what plain git did'],
  ],
  run: async ({ session, given, asks }) => {
    const { history } = await import('../../app/queries/history.ts');
    const opensScreen = asks && given.flag('pager') !== false && process.env.TERM !== 'dumb';
    return opensScreen ? { screen: 'history' } : history(session, { all: given.flag('all') });
  },
};
