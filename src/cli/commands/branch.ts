import type * as BranchCommands from '../../app/commands/branch.ts';
import type { Prepared } from '../../app/prepared.ts';
import { usageError } from '../../model/errors.ts';
import { RUNNING, type Call, type RepositoryCommand } from '../command.ts';
import { runPrepared } from '../confirm.ts';
import { helpHint, type Invocation } from '../invocation.ts';
import { spelled, type OptionName } from '../options.ts';
import { runOptions } from '../requests.ts';

interface Action {
  /** What its words stand for. */
  words: readonly string[];
  options: readonly OptionName[];
  prepare: (commands: typeof BranchCommands, call: Call, first: string, second: string) => Promise<Prepared>;
}

const ACTIONS: Record<string, Action> = {
  create: {
    words: ['<name>'],
    options: ['insert', 'at'],
    prepare: (commands, { session, given }, name) =>
      commands.prepareCreateBranch(
        session,
        { name, insert: given.flag('insert'), at: given.value('at') },
        runOptions(given),
      ),
  },
  rename: {
    words: ['<old>', '<new>'],
    options: [],
    prepare: (commands, { session, given }, from, to) =>
      commands.prepareRenameBranch(session, { from, to }, runOptions(given)),
  },
  fold: {
    words: ['<branch>'],
    options: [],
    prepare: (commands, { session, given }, branch) =>
      commands.prepareFoldBranch(session, { branch }, runOptions(given)),
  },
  delete: {
    words: ['<branch>'],
    options: ['with-commits'],
    prepare: (commands, { session, given }, branch) =>
      commands.prepareDeleteBranch(session, { branch, withCommits: given.flag('with-commits') }, runOptions(given)),
  },
};

export const BRANCH_ACTIONS = Object.keys(ACTIONS);
const OPTIONS_OF_ACTIONS = Object.values(ACTIONS).flatMap(({ options }) => options);

function checkedAction(given: Invocation): Action {
  const [name = '', ...words] = given.words;
  const hint = helpHint('branch');
  const action = Object.hasOwn(ACTIONS, name) ? ACTIONS[name] : undefined;
  if (!action) throw usageError(`branch needs one of: ${BRANCH_ACTIONS.join(', ')}`, hint);
  if (words.length !== action.words.length) throw usageError(`branch ${name} takes ${action.words.join(' ')}`, hint);
  const misplaced = OPTIONS_OF_ACTIONS.find((option) => given.has(option) && !action.options.includes(option));
  if (misplaced) throw usageError(`branch ${name} does not take ${spelled(misplaced)}`, hint);
  if (given.flag('insert') && given.flag('at')) throw usageError('--insert and --at cannot be used together', hint);
  return action;
}

export const branchCommand: RepositoryCommand = {
  usage: [
    'branch create <name> [--insert | --at <commit>]',
    'branch rename <old> <new>',
    'branch fold <branch>',
    'branch delete <branch> [--with-commits]',
  ],
  summary: 'Create, rename, fold or delete a branch of a stack.',
  options: [...OPTIONS_OF_ACTIONS, ...RUNNING],
  takes: 'branches',
  examples: [
    ['branch create tests', 'start a branch on the current one'],
    ['branch create types --at api~1', 'cut api in two'],
    ['branch fold ui', 'give the commits of ui to its parent'],
  ],
  check(given) {
    checkedAction(given);
  },
  run: async (call) => {
    const commands = await import('../../app/commands/branch.ts');
    const [, first = '', second = ''] = call.given.words;
    return runPrepared(call, await checkedAction(call.given).prepare(commands, call, first, second));
  },
};
