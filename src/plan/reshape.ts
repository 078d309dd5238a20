/** Steps that give branches other parents. Each keeps its own commits, and all that stands on it follows. */
import { independentCommits } from '../git/history.ts';
import { addTo, appendAll } from '../model/lists.ts';
import type { Oid } from '../model/objects.ts';
import { positionKey, type Move, type Plan, type Position, type UpstreamMatch } from '../model/plan.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import type { StackBranch } from '../stack/branch-graph.ts';
import type { Survey } from '../stack/survey.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { detailOf } from './keep-shape.ts';
import { refuseTooMany } from './limits.ts';
import { doubtsAbout, doubtWarning, omissionWarning } from './parent-doubts.ts';
import { rewrittenCommits, StepList } from './steps.ts';

/** What a branch stands on: another branch of a stack, or one commit of a base. `base` is absent with no trunk. */
export type Parent = { branch: StackBranch } | { base: Ref | undefined; commit: Oid };

export function refOfParent(parent: Parent): Ref | undefined {
  return 'branch' in parent ? parent.branch.ref : parent.base;
}

export function tipOfParent(parent: Parent): Oid {
  return 'branch' in parent ? parent.branch.ref.oid : parent.commit;
}

export function childrenOf({ topics, links }: Survey, branch: StackBranch): StackBranch[] {
  return topics.filter(({ ref }) => links.get(ref.name)?.parent === branch);
}

/** The branch and all that stand on it, parents first. */
export function withDescendants({ topics, links }: Survey, branch: StackBranch): StackBranch[] {
  const found = new Set([branch]);
  for (const topic of topics) {
    const parent = links.get(topic.ref.name)?.parent;
    if (parent && found.has(parent)) found.add(topic);
  }
  return [...found];
}

/** For a branch at the bottom of its stack, the commit is the newest of its base that it has. */
export async function parentOf(ws: Workspace, survey: Survey, branch: StackBranch): Promise<Parent> {
  const link = survey.links.get(branch.ref.name);
  if (link) return { branch: link.parent };
  const base = await survey.baseOf(branch);
  if (branch.commits.length === 0) return { base, commit: branch.ref.oid };
  const [newest] = await independentCommits(ws.git, branch.boundary);
  return { base, commit: newest ?? ws.store.beforeRoot };
}

export class Reshaping {
  private readonly list = new StepList();
  private readonly ends = new Map<StackBranch, Position>();
  private readonly excluded: Oid[] = [];
  private readonly omissions: string[] = [];

  /** `parents` has the branches to place. One that keeps its parent is put on that parent's tip. */
  constructor(
    private readonly ws: Workspace,
    private readonly survey: Survey,
    parents: ReadonlyMap<StackBranch, Parent>,
    private readonly upstream: ReadonlyMap<Oid, UpstreamMatch> = new Map(),
  ) {
    const children = new Map<StackBranch | undefined, [StackBranch, Parent | undefined][]>();
    for (const topic of survey.topics) {
      const link = survey.links.get(topic.ref.name);
      const parent = parents.get(topic) ?? (link && { branch: link.parent });
      addTo(children, parent && 'branch' in parent ? parent.branch : undefined, [topic, parent]);
    }
    const ordered = children.get(undefined) ?? [];
    for (const [branch, parent] of ordered) {
      const follows = parent && 'branch' in parent && this.ends.has(parent.branch);
      if (parent && (follows || parents.has(branch))) this.place(branch, parent);
      appendAll(ordered, children.get(branch) ?? []);
    }
  }

  endOf(branch: StackBranch): Position {
    return this.ends.get(branch) ?? { commit: branch.ref.oid };
  }

  /** Drops the branch's own commits, and gives where that leaves it. */
  dropCommitsOf(branch: StackBranch, parent: Parent): Position {
    let at: Position = { commit: tipOfParent(parent) };
    for (const commit of this.survey.ownCommits(branch))
      at = this.list.add(commit, shortRefName(branch.ref.name), at, { kind: 'drop' });
    appendAll(this.excluded, this.commitsBeneath(branch));
    this.noteOmission(branch);
    return at;
  }

  /** `deleted` gets no move. */
  async plan(target: Plan['target'], deleted?: StackBranch): Promise<Plan> {
    const { ws, survey } = this;
    const steps = await this.list.withSubjects(ws.store);
    refuseTooMany(ws, steps.length);
    const moving = [...this.ends].filter(([branch, to]) => branch !== deleted && positionKey(to) !== branch.ref.oid);
    const moves = moving.map(([{ ref }, to]): Move => ({ ref: ref.name, old: ref.oid, to }));
    const branches = moving.map(([branch]) => branch);
    const doubts = branches.length ? await doubtsAbout(ws, survey, branches) : [];
    const rewritten = rewrittenCommits(steps);
    const staying = [...survey.topics, ...survey.held]
      .filter((other) => other !== deleted && !this.ends.has(other))
      .filter((other) => survey.ownCommits(other).some((commit) => rewritten.has(commit)))
      .map(({ ref }) => shortRefName(ref.name));
    return {
      mode: 'onto',
      target,
      steps,
      moves,
      excluded: [...new Set(this.excluded)],
      whyExcluded: 'it belongs to what the branch stood on before',
      // A commit may leave one branch and stay in another, as when two of them change places.
      isEdited: true,
      empty: 'drop',
      strategyOptions: [],
      warnings: [
        ...doubts.map(doubtWarning),
        ...this.omissions,
        ...(staying.length ? [`${listed(staying)} will stay on the old commits`] : []),
      ],
      doubts,
    };
  }

  /** The branch leaves its parent's old commits behind, which may hold work that the parent no longer has. */
  private noteOmission(branch: StackBranch): void {
    const link = this.survey.links.get(branch.ref.name);
    const warning = link && omissionWarning(branch, link);
    if (warning) this.omissions.push(warning);
  }

  /** The tips of what the branch has and is not its own. */
  private commitsBeneath(branch: StackBranch): Oid[] {
    const link = this.survey.links.get(branch.ref.name);
    if (branch.commits.length === 0) return [branch.ref.oid];
    return [...branch.boundary, ...(link ? [link.fork] : [])];
  }

  private standsOn(branch: StackBranch, floor: Position): boolean {
    if ('step' in floor) return false;
    const link = this.survey.links.get(branch.ref.name);
    if (link) return link.fork === floor.commit && link.replaced.size === 0;
    return this.commitsBeneath(branch).includes(floor.commit);
  }

  private place(branch: StackBranch, parent: Parent): void {
    const { list, survey } = this;
    const { graph, ancestry } = survey.branchGraph;
    const floor = 'branch' in parent ? this.endOf(parent.branch) : { commit: parent.commit };
    if (this.standsOn(branch, floor)) {
      this.ends.set(branch, { commit: branch.ref.oid });
      return;
    }
    const name = shortRefName(branch.ref.name);
    const parentRef = refOfParent(parent);
    const ontoName = parentRef && shortRefName(parentRef.name);
    const link = survey.links.get(branch.ref.name);
    let at = floor;
    if (link && link.parent.ref === parentRef) {
      // As in a restack, the replay tests each claim that the parent has replaced a commit.
      const warning = omissionWarning(branch, link);
      for (const [commit, copy] of link.replaced) {
        const from = graph.get(commit)?.[0] ?? null;
        at = list.add(commit, name, at, { kind: 'replaced', from, by: parentRef.name, copy, warning }, ontoName);
      }
    } else this.noteOmission(branch);
    appendAll(this.excluded, this.commitsBeneath(branch));

    const start = at;
    const places = new Map<Oid, Position>();
    // A merge of the old parent has nothing left to bring in.
    const isOfOldParent = (oid: Oid): boolean => link !== undefined && ancestry.of(link.fork).has(oid);
    const placeOf = (oid: Oid): Position => places.get(oid) ?? (isOfOldParent(oid) ? start : { commit: oid });
    for (const commit of survey.ownCommits(branch)) {
      const parents = graph.get(commit) ?? [];
      const onto = places.get(parents[0] ?? '') ?? start;
      at = list.add(commit, name, onto, detailOf(parents, this.upstream.get(commit), placeOf), ontoName);
      places.set(commit, at);
    }
    this.ends.set(branch, at);
  }
}
