/** The commits that the branches and their counterparts have or once had, and the trunk lacks. */
import { isAncestor, listCommits, readGraph } from '../git/history.ts';
import { parentsFirst, reachable, type CommitGraph } from '../model/graph.ts';
import type { Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { protectionOf, refsOfProtected } from './protected.ts';

interface Reading {
  graph: CommitGraph;
  trunkTips: Oid[];
  /** Whether the graph has all of this commit's history that the trunk lacks. */
  covers: (commit: Oid) => boolean;
}

/**
 * One git answers for all branches. Each git reads every branch's settings as it starts, so one for each branch would
 * take quadratic time. A question that the graph does not cover still goes to git.
 */
export class PastGraph {
  private reading: Promise<Reading | undefined> | undefined;

  constructor(
    private readonly ws: Workspace,
    private readonly listTips: () => Oid[],
  ) {}

  /** What `tips` have and `excluded` lack, children first. Commits that `git gc` has removed are passed over. */
  async commitsOnlyIn(tips: readonly Oid[], excluded: readonly Oid[]): Promise<Oid[]> {
    if (tips.length === 0) return [];
    const reading = await (this.reading ??= this.read());
    if (!reading?.trunkTips.every((tip) => excluded.includes(tip)) || ![...tips, ...excluded].every(reading.covers))
      return listCommits(this.ws.git, { tips, excluded, options: ['--ignore-missing', '--topo-order'] });
    const shared = reachable(reading.graph, excluded);
    return parentsFirst(reading.graph, tips, (commit) => !shared.has(commit)).reverse();
  }

  async isAncestor(ancestor: Oid, descendant: Oid): Promise<boolean> {
    const graph = (await (this.reading ??= this.read()))?.graph;
    return graph?.has(ancestor) && graph.has(descendant)
      ? reachable(graph, [descendant]).has(ancestor)
      : isAncestor(this.ws.git, ancestor, descendant);
  }

  private async read(): Promise<Reading | undefined> {
    const { trunk, lines } = protectionOf(this.ws);
    const trunkTips = trunk ? refsOfProtected(trunk).map(({ oid }) => oid) : [];
    const tips = new Set([...this.listTips(), ...lines.flatMap(refsOfProtected).map(({ oid }) => oid)]);
    const walk = { tips: [...tips], excluded: trunkTips, options: ['--ignore-missing'] };
    // Damage in the past of one branch must not hold up the others.
    const graph = await readGraph(this.ws.git, walk).catch(() => undefined);
    return graph && { graph, trunkTips, covers: (commit) => tips.has(commit) || graph.has(commit) };
  }
}
