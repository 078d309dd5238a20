/** Sorts the words of `git replay`'s range, which may be anything that `git rev-list` takes. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ReplantError } from '../model/errors.ts';
import { parseRange, RANGE_OPTIONS, RANGE_OPTIONS_WITH_VALUE } from '../model/range-syntax.ts';
import { toBytes } from '../text/bytes.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { resolveRange } from './range.ts';

export interface RangeWords {
  /** Those that name commits. */
  naming: string[];
  /** Options that only git rev-list has to understand. */
  filters: string[];
  /** Both kinds in their order, without the options that would change the order of the commits. */
  forGit: string[];
  paths: string[];
}

const ORDERS = /^--(?:reverse|date-order|author-date-order)$/;
const GLOB_OR_MAGIC = /[*?[]|^:/;
const FILTER_WITH_VALUE =
  /^--(?:author|committer|grep|since|since-as-filter|after|until|before|skip|m(?:ax|in)-age|encoding|date)$/;

function isRangeOption(word: string): boolean {
  return /^-n?\d+$/.test(word) || [...RANGE_OPTIONS, '--topo-order'].includes(word.replace(/=.*/s, ''));
}

/** A word that is neither a revision nor a path is refused as an unknown revision. */
async function isPath(ws: Workspace, word: string): Promise<boolean> {
  try {
    await resolveRange(ws, parseRange([word]));
    return false;
  } catch (error) {
    const isUnknown = error instanceof ReplantError && !error.isInterruption;
    if (isUnknown && (GLOB_OR_MAGIC.test(word) || existsSync(toBytes(resolve(ws.repo.startedIn, word))))) return true;
    throw error;
  }
}

/** Says what the words do that `git replay` takes silently. */
export function rangeWarnings({ filters, paths }: Pick<RangeWords, 'filters' | 'paths'>): string[] {
  const orders = filters.filter((word) => ORDERS.test(word));
  const limits = [...filters.filter((word) => !ORDERS.test(word)), ...paths];
  return [
    ...orders.map((word) => `${word} is ignored, because the order of a replay is fixed`),
    ...(limits.length ? [`if "${limits.join(' ')}" leaves commits out, the result lacks their changes`] : []),
  ];
}

/** git replay's own options use up the first "--". Paths start after a second, or at the first word that is no revision. */
export async function sortRangeWords(ws: Workspace, words: readonly string[]): Promise<RangeWords> {
  const sorted: RangeWords = { naming: [], filters: [], forGit: [], paths: [] };
  const firstSeparator = words.indexOf('--');
  const rest = words.filter((word, n) => n !== firstSeparator && word !== '--end-of-options');
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const isOption = word.startsWith('-');
    if (word === '--' || (!isOption && (await isPath(ws, word)))) return { ...sorted, paths: [word, ...rest] };
    const takesNext = FILTER_WITH_VALUE.test(word) || RANGE_OPTIONS_WITH_VALUE.includes(word);
    const whole = [word, ...(takesNext ? rest.splice(0, 1) : [])];
    (isOption && !isRangeOption(word) ? sorted.filters : sorted.naming).push(...whole);
    if (!ORDERS.test(word)) sorted.forGit.push(...whole);
  }
  return sorted;
}
