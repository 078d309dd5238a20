/** Puts the entries of two versions of a list in the order that the file keeps. */
import type { Sides } from '../../model/merge.ts';

type Order = (a: string, b: string) => boolean;

/** Python's formatters put every `import x` before any `from x import y`. */
const plainImportsFirst = (key: string): string => key.toLowerCase().replace(/^ ?import /, '\0');

const ORDERS: Order[] = [
  (a, b) => plainImportsFirst(a) <= plainImportsFirst(b),
  (a, b) => a.toLowerCase() <= b.toLowerCase(),
  (a, b) => a <= b,
  (a, b) => a.length <= b.length,
];
const LEAST_SHARE_IN_ORDER = 0.7;

function shareInOrder(runs: string[][], order: Order): number {
  const steps = runs.flatMap((run) => run.slice(1).map((key, n) => order(run[n] ?? '', key)));
  return steps.length ? steps.filter(Boolean).length / steps.length : 1;
}

/** The order that the sides keep, and that the lines around them keep best. */
function orderOf(sides: string[][], neighbours: string[][]): Order | undefined {
  const share = (order: Order): number => shareInOrder([...sides, ...neighbours], order);
  const kept = ORDERS.filter((order) => shareInOrder(sides, order) === 1 && share(order) >= LEAST_SHARE_IN_ORDER);
  return kept.sort((a, b) => share(b) - share(a))[0];
}

function isReordered(base: string[], keys: string[]): boolean {
  const shared = base.filter((key) => keys.includes(key));
  return keys.filter((key) => base.includes(key)).some((key, n) => key !== shared[n]);
}

/** The keys of both sides. They are sorted if the file is, and otherwise each follows the key that it followed. */
export function mergedOrder({ base, onto, commit }: Sides<string[]>, neighbours: string[][] = []): string[] {
  const precedes = orderOf([onto, commit], neighbours);
  const commitLeads = isReordered(base, commit) && !isReordered(base, onto);
  const keys = [...(commitLeads ? commit : onto)];
  const others = commitLeads ? onto : commit;
  const goesBefore = (next: string, key: string): boolean =>
    precedes ? precedes(next, key) : !base.includes(next) && !others.includes(next);
  let at = 0;
  for (const key of others) {
    if (!keys.includes(key)) {
      while (at < keys.length && goesBefore(keys[at] ?? '', key)) at++;
      keys.splice(at, 0, key);
    }
    at = keys.indexOf(key) + 1;
  }
  return keys;
}
