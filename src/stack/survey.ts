/** All local branches as stacks: what each stands on, and where each has been. */
import { isAncestor, listCommits } from '../git/history.ts';
import { parentsFirst } from '../model/graph.ts';
import { addTo } from '../model/lists.ts';
import type { Oid } from '../model/objects.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { BranchLogs, type LoggedOperation } from './branch-logs.ts';
import { doubtsAboutCopies, doubtsAboutHeldParents } from './detached-children.ts';
import { Forest, tipOfLine, type Growth } from './forest.ts';
import { doubtsWithoutReflogs } from './lookalikes.ts';
import type { ParentDoubt, ParentLink, Parents } from './parent-link.ts';
import { findParents } from './parents.ts';
import { heldBack, type Line } from './protected.ts';
import { findRemoteBases, type RemoteBase } from './remote-bases.ts';
import { counterpart } from './remotes.ts';

export interface SurveyInputs {
  /** Newest first. */
  operations: readonly LoggedOperation[];
  /** By the local branch's full name: its counterpart as it was when a fetch found it deleted. */
  deletedCounterparts: ReadonlyMap<string, Ref>;
  except?: readonly string[];
}

/** Depth first, and with no recursion, since a stack may be thousands of branches tall. */
function parentsBeforeChildren(topics: readonly Growth[], { links }: Parents): Growth[] {
  const children = new Map<Growth | undefined, Growth[]>();
  for (const topic of topics.toReversed()) addTo(children, links.get(topic.ref.name)?.parent, topic);
  const ordered: Growth[] = [];
  const pending = children.get(undefined) ?? [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    ordered.push(next);
    pending.push(...(children.get(next) ?? []));
  }
  return ordered;
}

export class Survey {
  /** Parents come before their children. */
  readonly topics: Growth[];
  /** By the child's full name. */
  readonly links: ReadonlyMap<string, ParentLink>;
  private readonly tips = new Map<Line, Promise<{ usual: Ref; localOnly: Set<Oid> }>>();

  private constructor(
    private readonly ws: Workspace,
    readonly forest: Forest,
    readonly logs: BranchLogs,
    topics: readonly Growth[],
    readonly held: Growth[],
    private readonly parents: Parents,
    readonly remoteBases: ReadonlyMap<string, RemoteBase>,
    readonly deletedCounterparts: SurveyInputs['deletedCounterparts'],
  ) {
    this.topics = parentsBeforeChildren(topics, parents);
    this.links = parents.links;
  }

  static async take(ws: Workspace, { operations, deletedCounterparts, except }: SurveyInputs): Promise<Survey> {
    const counterparts = ws.refs.branches.flatMap(({ name }) => counterpart(ws, shortRefName(name)) ?? []);
    const remoteTips = [...counterparts, ...deletedCounterparts.values()].map(({ oid }) => oid);
    const [forest, logs] = await Promise.all([Forest.read(ws, [], remoteTips), BranchLogs.read(ws, operations)]);
    const remoteBases = await findRemoteBases(ws, forest, logs, forest.topics);
    for (const { ref } of forest.topics) {
      const base = remoteBases.get(ref.name);
      if (base) forest.setBase(ref, base.ref, (oid) => base.shared.has(oid) || base.replaced.includes(oid));
    }
    const isHeld = heldBack(ws, except);
    const topics = forest.topics.filter(({ ref }) => !isHeld(ref.name));
    const held = forest.topics.filter(({ ref }) => isHeld(ref.name));
    const parents = await findParents(ws, forest, logs, topics);
    return new Survey(ws, forest, logs, topics, held, parents, remoteBases, deletedCounterparts);
  }

  /** Where the evidence for a parent is unclear. */
  async doubts(): Promise<ParentDoubt[]> {
    const { ws, forest, logs, topics, held, parents } = this;
    return [
      ...parents.doubts,
      ...(await doubtsWithoutReflogs(ws, forest, logs, topics, parents)),
      ...(await doubtsAboutCopies(ws, forest, logs, topics, parents)),
      ...(await doubtsAboutHeldParents(ws, forest, logs, topics, held)),
    ];
  }

  /** The commits above its parent, parents first. */
  ownCommits(branch: Growth): Oid[] {
    const link = this.links.get(branch.ref.name);
    const inherited = link && this.forest.ancestry.of(link.fork);
    const above = parentsFirst(this.forest.graph, [branch.ref.oid], (oid) => branch.has(oid) && !inherited?.has(oid));
    return above.filter((oid) => !link?.replaced.has(oid));
  }

  /** Branches that stand on each other or share commits, whether here or on the remote. */
  get stacks(): Growth[][] {
    const stackOf = new Map<Growth, Growth[]>();
    const owners = new Map<Oid, Growth>();
    for (const topic of this.topics) {
      const parent = this.links.get(topic.ref.name)?.parent;
      const added = parentsFirst(this.forest.graph, [topic.ref.oid], (oid) => topic.has(oid) && !parent?.has(oid));
      const relatives = [parent, ...added.map((oid) => owners.get(oid))];
      const [stack = [], ...others] = new Set(
        relatives.map((each) => each && stackOf.get(each)).filter((each) => each !== undefined),
      );
      for (const member of [...others.flat(), topic]) {
        stack.push(member);
        stackOf.set(member, stack);
      }
      for (const oid of added) owners.set(oid, topic);
    }
    const ordered = new Map<Growth[] | undefined, Growth[]>();
    for (const topic of this.topics) addTo(ordered, stackOf.get(topic), topic);
    return [...ordered.values()];
  }

  /** Where the branch belongs. If its protected branch has diverged from the remote, that is the side it grew from. */
  async baseOf({ base, ref }: Growth): Promise<Ref | undefined> {
    if (!base) return undefined;
    const tip = this.tips.get(base) ?? this.lookUp(base);
    this.tips.set(base, tip);
    const { usual, localOnly } = await tip;
    const {
      local,
      remotes: [remote],
    } = base;
    if (!local || !remote || localOnly.size === 0) return usual;
    const lacking = await listCommits(this.ws.git, { tips: [local.oid], excluded: [remote.oid, ref.oid] });
    return lacking.length < localOnly.size ? local : remote;
  }

  private async lookUp(line: Line): Promise<{ usual: Ref; localOnly: Set<Oid> }> {
    const { git } = this.ws;
    const {
      local,
      remotes: [remote],
    } = line;
    const usual = await tipOfLine(this.ws, line);
    const hasDiverged = local && remote && usual === local && !(await isAncestor(git, remote.oid, local.oid));
    return {
      usual,
      localOnly: new Set(hasDiverged ? await listCommits(git, { tips: [local.oid], excluded: [remote.oid] }) : []),
    };
  }
}
