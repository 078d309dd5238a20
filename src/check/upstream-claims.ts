/** Tests a plan's claim that an upstream commit holds a commit's change, at the moment of dropping it. */
import { listCommits } from '../git/history.ts';
import { entriesAt } from '../git/objects/trees.ts';
import { required } from '../model/errors.ts';
import { addTo, cached } from '../model/lists.ts';
import { sameEntry, shortOid, type Oid } from '../model/objects.ts';
import { commitAt, type StepResults } from '../model/outcome.ts';
import {
  stepsBeneath,
  type CommitRange,
  type Plan,
  type Position,
  type Statement,
  type Step,
  type StepId,
  type StepOf,
} from '../model/plan.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { affectedPaths, applying, pathsChangedBy } from './applying.ts';
import { objectionToStatements } from './stated-claims.ts';

type UpstreamStep = StepOf<'upstream'>;

export class UpstreamClaims {
  /** The existing commit or the new merge that each step stands on, down its first parents. */
  private readonly bases = new Map<StepId, Position>();
  private readonly stepsByCommit = new Map<Oid, Step[]>();
  private readonly absentFromBase = new Map<Oid, Promise<Set<Oid>>>();
  private readonly members = new Map<string, Promise<Set<Oid>>>();
  private readonly objections = new Map<string, Promise<string | undefined>>();

  constructor(
    private readonly ws: Workspace,
    private readonly plan: Plan,
  ) {
    for (const step of plan.steps) {
      const { onto } = step;
      if (step.kind === 'new-merge') {
        this.bases.set(step.id, { step: step.id });
        continue;
      }
      this.bases.set(step.id, 'commit' in onto ? onto : required(this.bases.get(onto.step), 'base'));
      addTo(this.stepsByCommit, step.commit, step);
    }
  }

  /** Why the commit may not be dropped from the new history that ends at `onto`. Undefined where it may. */
  async objection(claim: UpstreamStep, onto: Oid, results: StepResults): Promise<string | undefined> {
    if (claim.statements) return this.objectionToStated(claim, claim.statements, onto, results);
    const { match, range } = claim;
    const name = shortOid(match.oid);
    const members = await this.membersOf(claim);
    if (!members.has(claim.commit)) return `it is not among the commits that ${name} holds`;
    const holder = await this.holderBeneath(claim, results);
    if (holder === undefined) return `${name} is not part of the new history beneath it`;

    const objection = await cached(this.objections, [match.oid, range.from, range.to, onto].join(), async () => {
      const lacking = await this.pathsLacking(match.oid, range, members);
      if (lacking.length) return `${name} does not hold all that was done to ${listed(lacking)}`;
      const undone = await this.pathsUndone(range, holder, onto);
      return undone.length ? `a commit beneath it takes back what ${name} did to ${listed(undone)}` : undefined;
    });
    if (objection !== undefined || claim.from === range.from) return objection;

    // The commit may undo an earlier one of the range that is in the new history after all.
    const needed = await this.pathsUndone({ from: claim.from, to: range.to }, holder, onto);
    return needed.length ? `a commit beneath it needs its change to ${listed(needed)}` : undefined;
  }

  private async objectionToStated(
    { id, commit, from }: UpstreamStep,
    statements: readonly Statement[],
    onto: Oid,
    results: StepResults,
  ): Promise<string | undefined> {
    const base = required(this.baseOf(id, results), 'base');
    const objection = await objectionToStatements(this.ws, commit, statements, base);
    // The user vouches for a branch whatever becomes of those beneath it.
    if (objection !== undefined || statements[0]?.request === undefined) return objection;
    const needed = await this.pathsUndone({ from, to: commit }, base, onto);
    return needed.length ? `a commit beneath it needs its change to ${listed(needed)}` : undefined;
  }

  private baseOf(id: StepId, results: StepResults): Oid | undefined {
    return commitAt(results, required(this.bases.get(id), 'base'));
  }

  /** Newest first. */
  private membersOf({ commit, from, range }: UpstreamStep): Promise<Set<Oid>> {
    if (range.to === commit && range.from === from) return Promise.resolve(new Set([commit]));
    return cached(this.members, `${range.from} ${range.to}`, async () => {
      const walk = { tips: [range.to], excluded: range.from ? [range.from] : [], options: ['--topo-order'] };
      return new Set(await listCommits(this.ws.git, walk));
    });
  }

  /** A commit of the new history that has the upstream commit: the base, or this plan's copy of the history that it is in. */
  private async holderBeneath(claim: UpstreamStep, results: StepResults): Promise<Oid | undefined> {
    const base = required(this.baseOf(claim.id, results), 'base');
    const absent = await cached(this.absentFromBase, base, async () => {
      const claims = this.plan.steps.filter(
        (step) => step.kind === 'upstream' && this.baseOf(step.id, results) === base,
      );
      const tips = new Set(claims.flatMap((step) => (step.kind === 'upstream' ? step.match.oid : [])));
      return new Set(await listCommits(this.ws.store.expose([base]), { tips: [...tips], excluded: [base] }));
    });
    if (!absent.has(claim.match.oid)) return base;

    const copies = this.stepsByCommit.get(claim.match.oid) ?? [];
    const beneath = stepsBeneath(this.plan.steps, [claim.onto]);
    let copy = beneath.find((step) => copies.includes(step));
    if (!copy || results.get(copy.id)?.result === 'dropped') return undefined;
    // What followed the upstream commit on its own branch is upstream's later work, as it would be in the base.
    for (const step of beneath.slice(beneath.indexOf(copy))) {
      if ((await this.ws.store.commit(step.commit)).parents[0] === copy.commit) copy = step;
    }
    return results.get(copy.id)?.at;
  }

  /** Where the upstream commit differs from the end of the range, it must need nothing that the range did. */
  private async pathsLacking(upstream: Oid, range: CommitRange, members: ReadonlySet<Oid>): Promise<string[]> {
    const { ws } = this;
    const commits = await Promise.all(
      [...members].map(async (to) => {
        const [from = null, merged] = (await ws.store.commit(to)).parents;
        return { from, isMerge: merged !== undefined, paths: merged ? [] : await pathsChangedBy(ws, { from, to }) };
      }),
    );
    const touched = new Set([...(await pathsChangedBy(ws, range)), ...commits.flatMap(({ paths }) => paths)]);
    const inUpstream = await entriesAt(ws.store, await ws.store.treeOf(upstream), touched);
    const inRange = await entriesAt(ws.store, await ws.store.treeOf(range.to), touched);
    const differing = new Set([...touched].filter((path) => !sameEntry(inUpstream.get(path), inRange.get(path))));
    if (differing.size === 0) return [];

    const lacking = affectedPaths(await applying(ws, range, upstream));
    if (lacking.length) return lacking;

    // The sum of a range hides what one commit adds and a later one takes out, so each tail is tried as well.
    const hasMerges = commits.some(({ isMerge }) => isMerge);
    const isOwn = (path: string): boolean => !hasMerges || touched.has(path);
    for (const { from, paths } of commits) {
      if (from === range.from || !paths.some((path) => differing.has(path))) continue;
      const { changed, conflicted } = await applying(ws, { from, to: range.to }, upstream);
      if (changed.some(isOwn)) return changed.filter(isOwn);
      if (conflicted.some(isOwn) && !(await this.isExactSquash(upstream, range))) return conflicted.filter(isOwn);
    }
    return [];
  }

  private async isExactSquash(upstream: Oid, range: CommitRange): Promise<boolean> {
    const { tree, parents } = await this.ws.store.commit(upstream);
    return (await applying(this.ws, range, parents[0] ?? null)).tree === tree;
  }

  /** The paths at which the commits replayed since `holder` have made the range's change matter again. */
  private async pathsUndone(range: CommitRange, holder: Oid, onto: Oid): Promise<string[]> {
    if (onto === holder) return [];
    const now = await applying(this.ws, range, onto);
    if (affectedPaths(now).length === 0) return [];
    const before = await applying(this.ws, range, holder);
    return [
      ...now.changed.filter((path) => !before.changed.includes(path)),
      ...now.conflicted.filter((path) => !affectedPaths(before).includes(path)),
    ];
  }
}
