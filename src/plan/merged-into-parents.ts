/** A branch's commits may have been merged into a branch beneath it, and not into the base. */
import type { CommitGraph } from '../model/graph.ts';
import { addTo } from '../model/lists.ts';
import type { Oid } from '../model/objects.ts';
import type { UpstreamMatch } from '../model/plan.ts';
import type { Watch } from '../model/progress.ts';
import { baseTips, type StackBranch } from '../stack/branch-graph.ts';
import type { Survey } from '../stack/survey.ts';
import { findUpstream } from '../stack/upstream.ts';
import type { Workspace } from '../workspace/workspace.ts';

export class MergedIntoParents {
  private readonly children = new Map<StackBranch, StackBranch[]>();
  private readonly found = new Map<StackBranch, ReadonlyMap<Oid, UpstreamMatch>>();

  /** `remoteTipsOf` gives the tips whose commits a branch has besides its own. */
  constructor(
    private readonly ws: Workspace,
    private readonly survey: Survey,
    private readonly remoteTipsOf: (branch: StackBranch) => Oid[],
    private readonly watch: Watch,
  ) {
    for (const topic of survey.topics) {
      const parent = survey.links.get(topic.ref.name)?.parent;
      if (parent) addTo(this.children, parent, topic);
    }
  }

  /** The matches in the branches beneath this one. Its parent has to be searched first. */
  matchesFor(branch: StackBranch): ReadonlyMap<Oid, UpstreamMatch> {
    const parent = this.survey.links.get(branch.ref.name)?.parent;
    return (parent && this.found.get(parent)) ?? new Map();
  }

  /** Looks for the commits of all that stands on `parent` among those beneath `tip`, which it is about to have. */
  async search(parent: StackBranch, tip: Oid): Promise<string[]> {
    const { graph, ancestry } = this.survey.branchGraph;
    const inherited = this.matchesFor(parent);
    this.found.set(parent, inherited);
    const lacksTip = (child: StackBranch): boolean => !ancestry.of(child.ref.oid).has(tip);
    const above = new Set(this.children.get(parent)?.filter(lacksTip));
    if (above.size === 0) return [];
    for (const branch of above) for (const child of this.children.get(branch) ?? []) above.add(child);

    const beneath = [tip, parent.ref.oid, ...baseTips(parent)].map((oid) => ancestry.of(oid));
    const commits = new Set<Oid>();
    for (const branch of above) {
      const fetched = this.remoteTipsOf(branch).flatMap((oid) =>
        ancestry.of(oid).commits.filter((each) => !branch.has(each)),
      );
      for (const oid of [...this.survey.ownCommits(branch), ...fetched]) commits.add(oid);
    }
    const isCandidate = (oid: Oid): boolean => commits.has(oid) && !beneath.some(({ has }) => has(oid));
    const candidates: CommitGraph = new Map([...graph].filter(([oid]) => isCandidate(oid)));
    const search = { excluded: baseTips(parent), pushedTips: [...above].flatMap(this.remoteTipsOf) };
    const { matches, warnings } = await findUpstream(this.ws, candidates, tip, this.watch, search);
    this.found.set(parent, new Map([...matches, ...inherited]));
    return warnings.map(({ text }) => text);
  }
}
