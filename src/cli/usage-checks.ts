/** Combinations that make no sense are refused before a repository is opened. */
import { ReplantError, usageError } from '../model/errors.ts';
import { nearest } from '../text/nearest.ts';
import { shellLine } from '../text/shell.ts';
import { COMMAND_NAMES, commandSpec, isCommand, MODES, WAYS_ON } from './command-table.ts';
import { spelled, type OptionName } from './options.ts';
import { helpHint, type Invocation } from './parse.ts';
import { atMostOne, checkRange } from './requests.ts';

const AT_A_STOP: readonly OptionName[] = [
  ...WAYS_ON,
  'include-new',
  'except',
  'autostash',
  'gpg-sign',
  'verify',
  'verify-with-git',
];

function checkMain(given: Invocation): void {
  const { words } = given;
  const chosen = atMostOne(given, [...MODES, ...WAYS_ON]);
  const [first] = words;
  if (given.flag('contained') && (chosen === 'advance' || chosen === 'revert')) {
    throw usageError(`--contained cannot be used with --${chosen}, which moves only one branch`, helpHint(''));
  }
  if (WAYS_ON.some((way) => way === chosen)) {
    const extra =
      first ??
      commandSpec('')
        .options.filter((name) => given.has(name) && !AT_A_STOP.includes(name))
        .map(spelled)[0];
    if (extra)
      throw usageError(`--${chosen} does not take ${extra}`, 'The replay goes on with the options that it began with.');
  }
  if (chosen || first === undefined) return;
  if (isCommand(first)) throw usageError(`the command ${first} has to come before its options`, helpHint(first));
  const guess = nearest(first, COMMAND_NAMES);
  const way = WAYS_ON.find((each) => each === first);
  const onto =
    first.startsWith('-') || first.includes('..')
      ? `git replant --onto <rev> ${shellLine(words)}`
      : shellLine(['git', 'replant', '--onto', ...words]);
  throw usageError(
    `"${first}" is not a command`,
    `${way ? `Did you mean "git replant --${way}"? ` : guess ? `Did you mean "git replant ${guess}"? ` : ''}To replay onto a revision, write: ${onto}`,
  );
}

function checkPlumbing(given: Invocation): void {
  const modes = MODES.filter((mode) => given.has(mode));
  if (modes.length === 0) throw usageError('replay needs one of --onto, --advance and --revert', helpHint('replay'));
  if (modes.length > 1)
    throw new ReplantError(`${modes.map(spelled).join(' and ')} cannot be used together`, helpHint('replay'));
}

export function checkUsage(given: Invocation, hasTerminal: boolean): void {
  const { command, words } = given;
  const refuse = (message: string, hint = helpHint(command)): never => {
    throw usageError(message, hint);
  };
  if (command === 'replay') return checkPlumbing(given);
  if (commandSpec(command).takes === 'range') checkRange(given);
  if (command === '') checkMain(given);
  if (given.value('ref-action') === 'print' && given.has('exec'))
    refuse('--exec needs a checkout, which --ref-action=print never makes');
  if (command === 'amend' && words.length === 0) refuse('amend needs the commit to fold the staged changes into');
  if (command === 'push' && given.flag('all') && words.length) refuse('--all cannot be used with named branches');
  if (command === 'sync' && given.flag('resolve') && given.flag('prune'))
    refuse('--resolve cannot be used with --prune', 'Prune afterwards.');
  if (command === 'export' && given.flag('stdout') && given.has('output-directory'))
    refuse('--stdout cannot be used with -o');
  if (command === 'reset' && words.length === 0 && !hasTerminal)
    refuse('reset needs a revision', 'For example: git replant reset HEAD~1');
  if (command === 'resolve') {
    const how = atMostOne(given, ['take', 'forget']);
    if (words.length && !how)
      refuse('resolve needs --take <choice>', '"git replant status" lists the choices for each conflict.');
    if (!words.length && (how || !hasTerminal))
      refuse('resolve needs the paths to resolve', '"git replant status" lists them; "." stands for all below here.');
  }
  const shapes = ['autosquash', 'linearize', 'exec', 'dry-run', 'yes', 'gpg-sign'] as const;
  if (command === 'edit' && !hasTerminal && !shapes.some((name) => given.flag(name))) {
    refuse('the plan editor needs a terminal', 'Without one, use: git replant edit --yes --autosquash');
  }
}
