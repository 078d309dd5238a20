/** What the clients share in making their calls. */
import { hasRawBytes } from '../text/bytes.ts';
import { printable } from '../text/display.ts';
import { ForgeError, type ForgeRepository } from './forge.ts';

/** Forges limit a user who makes many calls at once. */
const MOST_AT_ONCE = 4;
/** Ends a list whose pages lead in a circle. */
export const MOST_PAGES = 100;

export async function mapFewAtOnce<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += MOST_AT_ONCE) {
    results.push(...(await Promise.all(items.slice(start, start + MOST_AT_ONCE).map(work))));
  }
  return results;
}

/** JSON cannot carry a name that is not UTF-8, so no request is known by one. */
export function nameableBranches(branches: readonly string[]): string[] {
  return [...new Set(branches)].filter((branch) => !hasRawBytes(branch));
}

export function requireNameable(...branches: (string | undefined)[]): void {
  const branch = branches.find((name) => name !== undefined && hasRawBytes(name));
  if (branch === undefined) return;
  throw new ForgeError(`a pull request cannot name ${printable(branch)}, which is not UTF-8`, 'Rename the branch.');
}

/** Bytes that are not UTF-8 become replacement characters. */
export function asUnicode(text: string): string {
  return Buffer.from(text).toString();
}

export function fullName({ owner, name }: ForgeRepository): string {
  return `${owner}/${name}`;
}

/** Asks once for each repository, unless that fails. */
export function oncePerRepository<T>(ask: (repository: ForgeRepository) => Promise<T>): typeof ask {
  const answers = new Map<string, T>();
  return async (repository) => {
    const answer = answers.get(fullName(repository)) ?? (await ask(repository));
    answers.set(fullName(repository), answer);
    return answer;
  };
}
