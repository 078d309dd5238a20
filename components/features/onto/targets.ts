import fuzzysort from 'fuzzysort';
import type { TargetChoice } from '../../../src/app/queries/wizard.ts';

export type TargetRow = Omit<TargetChoice, 'kind'> & { kind: TargetChoice['kind'] | 'typed' };

const LOOKS_LIKE_A_REVISION = /[~^@:]|^[0-9a-f]{7,}$|^[A-Z_]*HEAD$/;

/** Any revision can be a target, so the query itself is offered too. */
export function matchingTargets(rows: readonly TargetRow[], query: string): TargetRow[] {
  const found = fuzzysort.go(query, rows, { key: 'name', limit: 0, threshold: 0 }).map(({ obj }) => obj);
  const typed: TargetRow = { name: query.trim(), kind: 'typed', isLocalBranch: false };
  if (found.some(({ name }) => name === typed.name)) return found;
  return LOOKS_LIKE_A_REVISION.test(query) ? [typed, ...found] : [...found, typed];
}
