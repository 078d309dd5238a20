import { usageError } from '../../model/errors.ts';
import type { Side } from '../../model/merge.ts';
import { SIDES } from '../../model/sides.ts';
import type { RepositoryCommand } from '../command.ts';
import { atMostOne, helpHint } from '../invocation.ts';

function sideNamed(choice: string | undefined): Side | undefined {
  return SIDES.find((side) => side === choice);
}

export const resolveCommand: RepositoryCommand = {
  usage: [
    'resolve [<path>...]',
    'resolve <path>... --take <choice> [--hunk <n> | --whole-file]',
    'resolve <path>... --take onto|commit --every-commit',
    'resolve <path>... --forget',
  ],
  summary: "Apply one of a conflict's choices and stage it, or open the merge editor.",
  options: ['take', 'hunk', 'whole-file', 'every-commit', 'forget'],
  takes: 'paths',
  examples: [
    ['resolve src/view.ts --take both', "keep both sides' lines"],
    ['resolve . --take suggested', 'take every suggestion below here'],
  ],
  check(given, hasTerminal) {
    const how = atMostOne(given, ['take', 'forget']);
    const hunk = given.value('hunk');
    if (atMostOne(given, ['hunk', 'whole-file', 'every-commit']) === 'hunk' && how !== 'take')
      throw usageError('--hunk needs --take <choice>', helpHint('resolve'));
    if (given.flag('every-commit') && !sideNamed(given.value('take')))
      throw usageError('--every-commit needs --take onto or --take commit', helpHint('resolve'));
    if (hunk !== undefined && !/^[1-9]\d*$/.test(hunk))
      throw usageError(`--hunk needs a hunk's number, not "${hunk}"`, '"git replant status" lists the numbers.');
    if (given.words.length && !how && (!hasTerminal || given.flag('whole-file')))
      throw usageError('resolve needs --take <choice>', '"git replant status" lists the choices for each conflict.');
    if (!given.words.length && (how || !hasTerminal))
      throw usageError(
        'resolve needs the paths to resolve',
        '"git replant status" lists them; "." stands for all below here.',
      );
  },
  run: async ({ session, given }) => {
    const { resolvePaths } = await import('../../app/commands/resolve.ts');
    const { conflictedPaths } = await import('../../app/commands/resolve-on-screen.ts');
    const { words: paths } = given;
    if (paths.length === 0) return { screen: 'stop' };
    if (!atMostOne(given, ['take', 'forget'])) return { screen: 'stop', paths: await conflictedPaths(session, paths) };
    return resolvePaths(session, {
      paths,
      take: given.value('take'),
      hunk: given.flag('hunk') ? Number(given.value('hunk')) : undefined,
      wholeFile: given.flag('whole-file'),
      fromNowOn: given.flag('every-commit') ? sideNamed(given.value('take')) : undefined,
      forget: given.flag('forget'),
    });
  },
};
