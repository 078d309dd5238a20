/** What has been chosen in the wizard, and the request and command line that it comes to. */
import { shellLine } from '../text/shell.ts';
import type { Oid } from './objects.ts';
import type { PlanOptions, ReplayMode, ReplayRequest } from './request.ts';

/** Longer than what is shown for a commit, so that a pasted line is not ambiguous in a large repository. */
const ID_LENGTH = 12;

export interface Choices {
  mode: ReplayMode;
  target: string;
  /** Names, spelled so that none can be read as an option. */
  tips: string[];
  /** The protected branches beneath the tips. */
  floor: string[];
  excluded: Oid[];
  firstParent: boolean;
  ancestryPath: Oid | undefined;
  /** Undefined leaves an option to git's settings. */
  options: PlanOptions;
}

export function requestOf({
  mode,
  target,
  tips,
  floor,
  excluded,
  firstParent,
  ancestryPath,
  options,
}: Choices): ReplayRequest {
  // Two lone names after --onto look like git rebase's arguments, and would draw a warning.
  const isImplied = (name: string): boolean => mode === 'onto' && name === target && tips.length !== 2;
  const exclusions = [...floor.filter((name) => !isImplied(name)), ...excluded.map((oid) => oid.slice(0, ID_LENGTH))];
  const range = [
    ...(firstParent ? ['--first-parent'] : []),
    ...(ancestryPath ? [`--ancestry-path=${ancestryPath.slice(0, ID_LENGTH)}`] : []),
    ...(exclusions.length || (mode === 'onto' && tips.length !== 2) || mode === 'edit' ? exclusions : [target]).map(
      (name) => `^${name}`,
    ),
    ...tips,
  ];
  return {
    ...options,
    ...(mode === 'advance' || mode === 'revert' ? { contained: undefined } : {}),
    mode,
    target,
    range,
  };
}

export function argumentsOf(request: ReplayRequest): string[] {
  const { mode, target, range } = request;
  const flag = (name: string, value: boolean | undefined): string[] =>
    value === undefined ? [] : [`--${value ? '' : 'no-'}${name}`];
  const each = (name: string, values: readonly string[] = []): string[] => values.map((value) => `--${name}=${value}`);
  return [
    ...(mode === 'edit' ? ['edit'] : [`--${mode}`, target]),
    ...flag('contained', request.contained),
    ...flag('linearize', request.linearize || undefined),
    ...flag('autosquash', request.autosquash),
    ...flag('reapply-cherry-picks', request.reapplyCherryPicks || undefined),
    ...each('empty', request.empty && [request.empty]),
    ...each('except', request.except),
    ...each('strategy-option', request.strategyOptions),
    ...each('exec', request.exec),
    ...range,
  ];
}

export function commandLineOf(request: ReplayRequest): string {
  return shellLine(['git', 'replant', ...argumentsOf(request)]);
}
