/** What the options ask for, in the engine's terms. */
import { usageError } from '../model/errors.ts';
import { parseRange } from '../model/range-syntax.ts';
import type { EmptyPolicy, PlanOptions, RunOptions } from '../model/request.ts';
import { listed } from '../text/display.ts';
import { spelled, type OptionName } from './options.ts';
import { helpHint, unknownOption, type Invocation } from './parse.ts';

export function planOptions(given: Invocation): PlanOptions {
  return {
    contained: given.flag('contained'),
    except: given.values('except'),
    linearize: given.flag('linearize'),
    empty: given.value('empty') as EmptyPolicy | undefined,
    reapplyCherryPicks: given.flag('reapply-cherry-picks'),
    strategyOptions: given.values('strategy-option'),
    autosquash: given.flag('autosquash'),
    exec: given.values('exec'),
  };
}

export function runOptions(given: Invocation): RunOptions {
  const signs = given.flag('gpg-sign');
  return {
    autostash: given.flag('autostash'),
    sign: signs && (given.value('gpg-sign') || true),
    verify: given.flag('verify'),
    verifyWithGit: given.flag('verify-with-git'),
  };
}

export function atMostOne<Name extends OptionName>(given: Invocation, names: readonly Name[]): Name | undefined {
  const found = names.filter((name) => given.flag(name));
  if (found.length > 1)
    throw usageError(`${listed(found.map(spelled))} cannot be used together`, helpHint(given.command));
  return found[0];
}

/** Refuses what is no range, before a repository is opened. */
export function checkRange(given: Invocation): void {
  try {
    parseRange(given.words);
  } catch (error) {
    const [, option] = /^unknown option (.*)$/s.exec(error instanceof Error ? error.message : '') ?? [];
    throw option ? unknownOption(given.command, option) : error;
  }
}
