import { isAncestor, readGraph } from '../git/history.ts';
import { required } from '../model/errors.ts';
import { Ancestry, type History } from '../model/ancestry.ts';
import { feetOf, firstParentLine, reachable, type CommitGraph } from '../model/graph.ts';
import type { Oid } from '../model/objects.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Protection, refsOfLine, type Line } from './protected.ts';

interface LineCommits {
  line: Line;
  all: Set<Oid>;
  /** The first commits made on the line itself, as opposed to merged into it. */
  starts: Oid[];
}

/** A branch as part of a stack, with its commits above the protected branches beneath it. */
export interface Growth extends History {
  ref: Ref;
  /** The protected branch that it grew from. Undefined where there is no trunk. */
  base: Line | undefined;
  /** Every protected branch whose commits are not its own. */
  beneath: Line[];
}

/** Everything that the local branches have and the trunk lacks. */
export class Forest {
  private readonly growths = new Map<string, Growth>();

  private constructor(
    private readonly ws: Workspace,
    readonly protection: Protection,
    readonly graph: CommitGraph,
    readonly ancestry: Ancestry,
    private readonly lines: readonly LineCommits[],
  ) {}

  /** `excluded` commits count as nobody's own; `extraTips` are read besides the branches. */
  static async read(ws: Workspace, excluded: readonly Oid[] = [], extraTips: readonly Oid[] = []): Promise<Forest> {
    const protection = new Protection(ws);
    const tipsOf = (line: Line): Oid[] => refsOfLine(line).map((ref) => ref.oid);
    const others = protection.lines.filter((line) => line !== protection.trunk);
    const { headOid, branches } = ws.refs;
    const graph = await readGraph(ws.git, {
      tips: [...branches.map((ref) => ref.oid), ...(headOid ? [headOid] : []), ...others.flatMap(tipsOf), ...extraTips],
      excluded: [...excluded, ...(protection.trunk ? tipsOf(protection.trunk) : [])],
    });
    const lines = others.map((line) => ({
      line,
      all: reachable(graph, tipsOf(line)),
      starts: tipsOf(line).flatMap((tip) => firstParentLine(graph, tip).slice(-1)),
    }));
    const ancestry = new Ancestry(graph, new Set(branches.map(({ oid }) => oid)));
    return new Forest(ws, protection, graph, ancestry, lines);
  }

  /** The branches that are not protected. */
  get topics(): Growth[] {
    return this.ws.refs.branches.filter((ref) => !this.protection.covers(ref.name)).map((ref) => this.growthOf(ref));
  }

  growthOf(ref: Ref): Growth {
    const key = `${ref.name} ${ref.oid}`;
    const growth = this.growths.get(key) ?? this.measure(ref);
    this.growths.set(key, growth);
    return growth;
  }

  /** The branch and every topic that shares one of its own commits. */
  stackOf(ref: Ref): Growth[] {
    const growth = this.growthOf(ref);
    const sharing = this.topics.filter((topic) => topic.ref.name !== ref.name && topic.commits.some(growth.has));
    return [growth, ...sharing];
  }

  /** From now on the branch has a remote branch as its base, and the commits that `isBases` accepts are not its own. */
  setBase(ref: Ref, base: Ref, isBases: (commit: Oid) => boolean): void {
    const growth = this.growthOf(ref);
    const line = { name: shortRefName(base.name), local: undefined, remotes: [base] };
    const has = (oid: Oid): boolean => growth.has(oid) && !isBases(oid);
    const commits = growth.commits.filter(has);
    const feet = feetOf(this.graph, commits, has);
    const beneath = [...growth.beneath, line];
    this.growths.set(`${ref.name} ${ref.oid}`, { commits, feet, has, ref, base: line, beneath });
  }

  private measure(ref: Ref): Growth {
    const { trunk } = this.protection;
    const history = this.ancestry.of(ref.oid);
    // A protected branch that has merely merged a topic does not lie beneath it.
    const candidates = this.protection.covers(ref.name) ? [] : this.lines;
    const under = candidates.filter(({ starts }) => starts.some(history.has));
    const shared = ({ all }: LineCommits): number => history.commits.filter((oid) => all.has(oid)).length;
    const [nearest] = under.toSorted((a, b) => shared(b) - shared(a));
    const beneath = [...(trunk ? [trunk] : []), ...under.map(({ line }) => line)];
    if (!nearest) return { ...history, ref, base: trunk, beneath };
    const has = (oid: Oid): boolean => history.has(oid) && !under.some(({ all }) => all.has(oid));
    const commits = history.commits.filter(has);
    const feet = feetOf(this.graph, commits, has);
    return { commits, feet, has, ref, base: nearest.line, beneath };
  }
}

/** The commits of all these branches. One that lies beneath another has none to add. */
export function allCommits(growths: readonly Growth[]): Set<Oid> {
  const taken: Growth[] = [];
  for (const growth of growths.toSorted((a, b) => b.commits.length - a.commits.length)) {
    const covers = (other: Growth): boolean =>
      other.beneath.length === growth.beneath.length && other.has(growth.ref.oid);
    if (!taken.some(covers)) taken.push(growth);
  }
  return new Set(taken.flatMap(({ commits }) => commits));
}

/** Where stacks on a line belong: its remote branch if that is ahead, and otherwise the local one. */
export async function tipOfLine(ws: Workspace, { local, remotes: [remote] }: Line): Promise<Ref> {
  if (!local || !remote) return required(local ?? remote, 'branch of a protected line');
  return local.oid !== remote.oid && (await isAncestor(ws.git, local.oid, remote.oid)) ? remote : local;
}

/** What is checked out, as a ref: the branch, or HEAD when detached. */
export function checkedOut(ws: Workspace): Ref | undefined {
  const { headOid, currentBranch } = ws.refs;
  return headOid === undefined ? undefined : { name: currentBranch ?? 'HEAD', oid: headOid };
}

export function baseTips({ beneath }: Growth): Oid[] {
  return beneath.flatMap(refsOfLine).map(({ oid }) => oid);
}
