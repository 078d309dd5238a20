import type { Direction } from '../../app/commands/switch.ts';
import { ReplantError } from '../../model/errors.ts';
import { shellLine } from '../../text/shell.ts';
import { askChoice } from '../ask-choice.ts';
import type { Call, RepositoryCommand } from '../command.ts';
import { runOptions } from '../requests.ts';

function chooseWay({ session, asks }: Call, ways: readonly string[]): Promise<string> {
  if (asks) return askChoice('The stack forks.', ways, session.watch.signal);
  const commands = ways.map((way) => shellLine(['git', 'switch', way]));
  throw new ReplantError(`the stack forks, and leads to ${ways.join(', ')}`, `Choose one: ${commands.join(', or ')}`);
}

function switchCommand(direction: Direction, summary: string, example: string): RepositoryCommand {
  const atEnd =
    direction === 'up' || direction === 'top'
      ? 'Nothing to do: no branch stands on this one.'
      : 'Nothing to do: this is the bottom already.';
  return {
    usage: [direction],
    summary,
    options: ['dry-run', 'autostash'],
    takes: 'nothing',
    examples: [[direction, example]],
    run: async (call) => {
      const { waysFromHere, switchTo } = await import('../../app/commands/switch.ts');
      const { session, given } = call;
      const ways = await waysFromHere(session, direction);
      const way = ways.length > 1 ? await chooseWay(call, ways) : ways[0];
      if (way === undefined) return { kind: 'change', outcome: 'idle', summary: atEnd, refs: [], warnings: [] };
      return switchTo(session, way, { ...runOptions(given), dryRun: given.flag('dry-run') });
    },
  };
}

export const upCommand = switchCommand('up', 'Switch to the branch above this one.', 'at a fork, it asks which');
export const downCommand = switchCommand('down', 'Switch to the branch beneath this one.', 'go to the parent');
export const topCommand = switchCommand('top', 'Switch to the top of the stack.', 'at a fork, it asks which');
export const bottomCommand = switchCommand(
  'bottom',
  'Switch to the lowest branch of the stack.',
  'stop above the base',
);
