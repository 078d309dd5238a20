/** What lies beneath each commit of a graph. In a tall stack, each branch builds on the answer for the one below. */
import { required } from './errors.ts';
import { boundaryOf, parentsFirst, type CommitGraph } from './graph.ts';
import type { Oid } from './objects.ts';

/** A commit and its ancestors, as far as the graph goes. */
export interface History {
  /** In the order of `parentsFirst`. */
  commits: readonly Oid[];
  /** Their parents that are not among them. */
  boundary: readonly Oid[];
  has: (commit: Oid) => boolean;
}

interface MarkedHistory extends History {
  /** One bit for each commit of the graph. */
  bits: Uint8Array;
}

export class Ancestry {
  private readonly numbers = new Map<Oid, number>();
  private readonly known = new Map<Oid, MarkedHistory>();

  /** `landmarks` are the commits that are likely to be asked about. */
  constructor(
    private readonly graph: CommitGraph,
    private readonly landmarks: ReadonlySet<Oid>,
  ) {
    for (const commit of graph.keys()) this.numbers.set(commit, this.numbers.size);
  }

  of(tip: Oid): History {
    const line: Oid[] = [];
    for (let at: Oid | undefined = tip; at !== undefined && !this.known.has(at); at = this.graph.get(at)?.[0])
      if (at === tip || this.landmarks.has(at)) line.push(at);
    for (const commit of line.reverse()) this.known.set(commit, this.trace(commit));
    return required(this.known.get(tip), 'history');
  }

  /** Those that lie beneath no other one. */
  heads(commits: readonly Oid[]): Oid[] {
    const all = [...new Set(commits)];
    return all.filter((commit) => !all.some((other) => other !== commit && this.of(other).has(commit)));
  }

  private trace(tip: Oid): MarkedHistory {
    const { graph, numbers } = this;
    let below: MarkedHistory | undefined;
    for (let at: Oid | undefined = tip; at !== undefined && !below; at = graph.get(at)?.[0]) below = this.known.get(at);
    const added = parentsFirst(graph, [tip], (commit) => !below?.has(commit));
    const bits = below?.bits.slice() ?? new Uint8Array(Math.ceil(graph.size / 8));
    for (const n of added.flatMap((commit) => numbers.get(commit) ?? []))
      bits[n >> 3] = (bits[n >> 3] ?? 0) | (1 << (n & 7));
    const has = (commit: Oid): boolean => {
      const n = numbers.get(commit);
      return n !== undefined && ((bits[n >> 3] ?? 0) & (1 << (n & 7))) !== 0;
    };
    return {
      commits: (below?.commits ?? []).concat(added),
      boundary: [...new Set([...(below?.boundary ?? []), ...boundaryOf(graph, added)])],
      has,
      bits,
    };
  }
}
