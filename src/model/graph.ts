import type { Oid } from './objects.ts';

/** Commits with their parents, children first. A parent may lie outside the graph. */
export type CommitGraph = Map<Oid, Oid[]>;

/** The commits reachable from the tips, each after its parents and first parents first. */
export function parentsFirst<Commit = Oid>(
  graph: ReadonlyMap<Commit, readonly Commit[]>,
  tips: Iterable<Commit>,
  include: (commit: Commit) => boolean = () => true,
): Commit[] {
  const order: Commit[] = [];
  const seen = new Set<Commit>();
  const pending = [...tips].reverse().map((commit) => ({ commit, expanded: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { commit, expanded } = next;
    const parents = graph.get(commit);
    if (expanded) order.push(commit);
    else if (parents && !seen.has(commit) && include(commit)) {
      seen.add(commit);
      pending.push({ commit, expanded: true });
      for (const parent of parents.toReversed()) pending.push({ commit: parent, expanded: false });
    }
  }
  return order;
}

export function reachable(graph: CommitGraph, tips: Iterable<Oid>): Set<Oid> {
  return new Set(parentsFirst(graph, tips));
}

/** These commits, and those of the graph that descend from any of them. The graph must list children first. */
export function withDescendants(graph: CommitGraph, commits: Iterable<Oid>): Set<Oid> {
  const found = new Set(commits);
  for (const [commit, parents] of [...graph].reverse())
    if (parents.some((parent) => found.has(parent))) found.add(commit);
  return found;
}

/** From the tip down, as far as the graph goes. */
export function firstParentLine(graph: CommitGraph, tip: Oid): Oid[] {
  const line: Oid[] = [];
  for (let at: Oid | undefined = tip; at !== undefined && graph.has(at); at = graph.get(at)?.[0]) line.push(at);
  return line;
}

/** The commits of the set that no other commit of the set has as a parent. */
export function headsOf(graph: CommitGraph, commits: ReadonlySet<Oid>): Oid[] {
  const parents = new Set([...commits].flatMap((commit) => graph.get(commit) ?? []));
  return [...commits].filter((commit) => !parents.has(commit));
}

/** The parents of these commits that lie outside, which by default means outside the graph. */
export function boundaryOf(
  graph: CommitGraph,
  commits: Iterable<Oid>,
  isInside = (commit: Oid): boolean => graph.has(commit),
): Oid[] {
  return [...new Set([...commits].flatMap((commit) => graph.get(commit) ?? []).filter((parent) => !isInside(parent)))];
}
