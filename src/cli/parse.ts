/** The command line as typed, into a command with its options and its other words in their order. */
import yargs, { type Argv, type Options } from 'yargs';
import { usageError } from '../model/errors.ts';
import { RANGE_OPTIONS } from '../model/range-syntax.ts';
import { nearest } from '../text/nearest.ts';
import { commandSpec, isCommand, type CommandName } from './command-table.ts';
import { helpHint, Invocation } from './invocation.ts';
import { GENERAL_OPTIONS, specOf, spelled, type OptionName } from './options.ts';

function optionsOf(command: CommandName): OptionName[] {
  return [...commandSpec(command).options, ...GENERAL_OPTIONS];
}

/** Only general options may come before a command's name. */
function findCommand(argv: readonly string[]): { command: CommandName; rest: string[] } {
  for (let n = 0; n < argv.length; n++) {
    const word = argv[n] ?? '';
    if (isCommand(word)) return { command: word, rest: argv.toSpliced(n, 1) };
    const name = word.replace(/^--(?:no-)?|^-|=.*/gs, '');
    const isGeneral =
      word.startsWith('-') &&
      [...GENERAL_OPTIONS, 'dry-run' as const].some((each) => each === name || specOf(each).alias === name);
    if (word === '-C') n++;
    else if (!isGeneral && !word.startsWith('-C')) break;
  }
  return { command: '', rest: [...argv] };
}

/** Spells each option as `--name=value`, as git reads it: `-Xours`, a bare `-S`, and a value that starts with a dash. */
function normalised(command: CommandName, argv: readonly string[]): { options: string[]; tail: string[] } {
  const names = optionsOf(command);
  const options: string[] = [];
  const rest = [...argv];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--' || word === '--end-of-options') return { options, tail: [word, ...rest] };
    const [, long, assigned] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const [, short, attached] = /^-([A-Za-z])(.+)?$/s.exec(word) ?? [];
    const name = names.find(
      (each) => each === long || (short !== undefined && (each === short || specOf(each).alias === short)),
    );
    const { value: needsValue, bare, choices } = name ? specOf(name) : { value: undefined };
    if (name && !needsValue && assigned !== undefined)
      throw usageError(`${spelled(name)} takes no value`, helpHint(command));
    if (name && !needsValue && attached !== undefined) rest.unshift(`-${attached}`);
    if (!name || !needsValue) {
      options.push(name ? `--${name}` : word);
      continue;
    }
    const value = assigned ?? attached ?? bare ?? rest.shift();
    if (value === undefined || (value === '' && bare === undefined))
      throw usageError(`${spelled(name)} needs <${needsValue}>`, helpHint(command));
    // git replay refuses a bad --ref-action itself, with another exit code.
    if (choices && !choices.includes(value) && command !== 'replay')
      throw usageError(`${spelled(name)} cannot be "${value}"`, `Use one of: ${choices.join(', ')}.`);
    // yargs would take quotes off a value, so each is wrapped in a pair for it to take.
    options.push(`--${name}="${value}"`);
  }
  return { options, tail: [] };
}

export function parserFor(command: CommandName, args: readonly string[] = []): Argv {
  const entries = optionsOf(command).map((name): [string, Options] => {
    const { describe, value, alias } = specOf(name);
    const group = GENERAL_OPTIONS.includes(name) ? 'For every command:' : 'Options:';
    return [name, { describe, alias, group, ...(value ? { type: 'string' } : { type: 'boolean', nargs: 0 }) }];
  });
  return yargs([...args])
    .locale('en')
    .help(false)
    .version(false)
    .exitProcess(false)
    .parserConfiguration({
      'unknown-options-as-args': true,
      'parse-positional-numbers': false,
      'parse-numbers': false,
      'short-option-groups': false,
      'camel-case-expansion': false,
      'dot-notation': false,
    })
    .options(Object.fromEntries(entries))
    .fail((message) => {
      throw usageError(message, helpHint(command));
    });
}

export function unknownOption(command: CommandName, word: string): Error {
  const name = word.replace(/=.*/s, '');
  const candidates = [
    ...optionsOf(command).map(spelled),
    ...(commandSpec(command).takes === 'range' ? RANGE_OPTIONS : []),
  ];
  const guess = nearest(
    name,
    candidates.filter((each) => each.startsWith('--')),
  );
  return usageError(`unknown option ${name}`, guess ? `Did you mean ${guess}?` : helpHint(command));
}

export function parse(argv: readonly string[]): Invocation<CommandName> {
  const { command, rest } = findCommand(argv);
  const { options, tail } = normalised(command, rest);
  const { _: positional, ...given } = parserFor(command, options).parseSync();
  const words = positional.map(String);
  const { takes } = commandSpec(command);
  if (takes === 'range') return new Invocation(command, [...words, ...tail], given);

  const unknown = words.find((word) => /^-./.test(word));
  if (unknown !== undefined) throw unknownOption(command, unknown);
  words.push(...tail.slice(1));
  const extra = words[takes === 'nothing' ? 0 : takes === 'one' ? 1 : Infinity];
  if (extra !== undefined) throw usageError(`${command} does not take "${extra}"`, helpHint(command));
  return new Invocation(command, words, given);
}
