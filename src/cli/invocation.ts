import { usageError } from '../model/errors.ts';
import { listed } from '../text/display.ts';
import { spelled, type OptionName } from './options.ts';

/** A parsed command line. The empty command is `git replant` itself. */
export class Invocation<Name extends string = string> {
  constructor(
    readonly command: Name,
    readonly words: string[],
    private readonly given: Record<string, unknown>,
  ) {}

  has(name: OptionName): boolean {
    return this.given[name] !== undefined;
  }

  /** Where an option is repeated, the last one counts. */
  flag(name: OptionName): boolean | undefined {
    const last: unknown = [this.given[name]].flat().at(-1);
    return last === undefined ? undefined : last !== false;
  }

  /** A --no- form empties the list so far. */
  values(name: OptionName): string[] {
    const all: unknown[] = [this.given[name] ?? []].flat();
    return all.slice(all.lastIndexOf(false) + 1).map(String);
  }

  value(name: OptionName): string | undefined {
    return this.values(name).at(-1);
  }
}

export function helpHint(command: string): string {
  return `"git replant ${command && `${command} `}-h" shows the usage.`;
}

export function atMostOne<Name extends OptionName>(given: Invocation, names: readonly Name[]): Name | undefined {
  const found = names.filter((name) => given.flag(name));
  if (found.length > 1)
    throw usageError(`${listed(found.map(spelled))} cannot be used together`, helpHint(given.command));
  return found[0];
}
