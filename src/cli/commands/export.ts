import { usageError } from '../../model/errors.ts';
import type { RepositoryCommand } from '../command.ts';
import { helpHint } from '../invocation.ts';

const PATCH_SWITCHES = ['cover-letter', 'rfc', 'numbered', 'signoff'] as const;
const PATCH_VALUES = ['reroll-count', 'base', 'subject-prefix', 'to', 'cc'] as const;

export const exportCommand: RepositoryCommand = {
  usage: ['export [-o <dir>] [<range>...]'],
  summary: 'Write the stack as patches, one series for each branch.',
  options: ['output-directory', 'stdout', ...PATCH_SWITCHES, ...PATCH_VALUES, 'except', 'dry-run'],
  takes: 'range',
  examples: [['export -o out -v2 --cover-letter', 'a second round for review']],
  check(given) {
    if (given.flag('stdout') && given.has('output-directory'))
      throw usageError('--stdout cannot be used with -o', helpHint('export'));
  },
  run: async ({ session, given }) => {
    const { exportPatches } = await import('../../app/commands/export.ts');
    return exportPatches(session, {
      range: given.words,
      directory: given.value('output-directory'),
      stdout: given.flag('stdout'),
      dryRun: given.flag('dry-run'),
      except: given.values('except'),
      options: [
        ...PATCH_SWITCHES.filter((name) => given.has(name)).map((name) => `--${given.flag(name) ? '' : 'no-'}${name}`),
        ...PATCH_VALUES.flatMap((name) => given.values(name).map((value) => `--${name}=${value}`)),
      ],
    });
  },
};
