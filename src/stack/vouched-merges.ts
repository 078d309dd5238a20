/**
 * Merges that the user has stated with `sync --merged`. Until the branch has lost those commits, the statement is kept
 * in its section of the settings, which goes with it when it is renamed or deleted.
 */
import type { Config } from '../git/config.ts';
import type { SettingChange } from '../model/effects.ts';
import type { StatedMerge } from '../model/pull-request.ts';
import { BRANCH_PREFIX, shortRefName } from '../model/refs.ts';

const VARIABLE = 'replantMerged';

function keyOf(branch: string): string {
  return `branch.${shortRefName(branch)}.${VARIABLE}`;
}

function valuesOf(merge: StatedMerge | undefined): string[] {
  if (!merge) return [];
  return [merge.from ? `${merge.from}..${merge.head}` : merge.head];
}

/** Empty where the record stays as it is. */
export function vouchRecord(
  branch: string,
  recorded: StatedMerge | undefined,
  wanted: StatedMerge | undefined,
): SettingChange[] {
  const change = { key: keyOf(branch), before: valuesOf(recorded), after: valuesOf(wanted) };
  return change.before[0] === change.after[0] ? [] : [change];
}

/** By the branch's full name. A damaged record counts for nothing. */
export function readVouchedMerges(config: Config): Map<string, StatedMerge> {
  const merges = new Map<string, StatedMerge>();
  for (const branch of config.subsections('branch', VARIABLE).map((name) => BRANCH_PREFIX + name)) {
    const [, from, head] = /^(?:([0-9a-f]{40,64})\.\.)?([0-9a-f]{40,64})$/.exec(config.get(keyOf(branch)) ?? '') ?? [];
    if (head) merges.set(branch, from ? { head, from } : { head });
  }
  return merges;
}
