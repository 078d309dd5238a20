/** Tests a plan's claim that another branch's rewrite has replaced a commit, at the moment of dropping it. */
import { isAncestor, listCommits, readGraph } from '../git/history.ts';
import { decoded, subjectOf } from '../git/objects/commit-format.ts';
import { changedFiles, entriesAt } from '../git/objects/trees.ts';
import { readReflogs, valueBeforeReflog, type ReflogEntry } from '../git/reflog.ts';
import { reachable, type CommitGraph } from '../model/graph.ts';
import { cutCommitIn } from '../model/branch-cut.ts';
import { addTo, cached } from '../model/lists.ts';
import { pathsOf, sameEntry, type Oid } from '../model/objects.ts';
import { stepsBeneath, type Move, type Plan, type StepOf } from '../model/plan.ts';
import { isBranch, shortRefName } from '../model/refs.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { affectedPaths, applying } from './applying.ts';

type ReplacedStep = StepOf<'replaced'>;

/** The branches on which each commit was made: by its id, and by its author and subject, which a replay keeps. */
interface Makers {
  byId: Map<Oid, string[]>;
  byAuthorAndSubject: Map<string, string[]>;
}

export class RewriteClaims {
  private readonly claims: ReplacedStep[];
  private reflogs: Promise<Map<string, ReflogEntry[]>> | undefined;
  private makers: Promise<Makers> | undefined;
  private leftByAll: Promise<CommitGraph> | undefined;
  private readonly leftBy = new Map<string, Set<Oid>>();
  private readonly formerCommits = new Map<string, Promise<Set<Oid>>>();

  constructor(
    private readonly ws: Workspace,
    private readonly plan: Plan,
  ) {
    this.claims = plan.steps.filter((step) => step.kind === 'replaced');
  }

  /** Why the commit may not be dropped from the new history that ends at `onto`. Undefined where it may. */
  async objection(claim: ReplacedStep, onto: Oid): Promise<string | undefined> {
    const rewriter = shortRefName(claim.by);
    const maker = await this.losingMaker(claim);
    const isFormer = maker === undefined && (await this.isFormerCommit(claim));
    if (isFormer && !(await this.wasOnlyPutOn(claim))) return undefined;

    // With no word from the reflogs, the commit may go only if its change stays.
    const series = this.seriesOf(claim);
    const range = { from: series[0]?.from ?? null, to: series.at(-1)?.commit ?? claim.commit };
    if (affectedPaths(await applying(this.ws, range, onto)).length === 0) return undefined;
    if (!isBranch(claim.by)) return this.objectionToRemoteRewrite(claim, range.to, onto);
    if (isFormer) return `${rewriter} was only started on it`;
    return maker === undefined
      ? `no reflog shows that ${rewriter} ever had it`
      : `it was made on ${shortRefName(maker)}, not on ${rewriter}`;
  }

  /** Somebody may rewrite a branch's own commits on its remote, but none may simply be gone from there. */
  private async objectionToRemoteRewrite(claim: ReplacedStep, last: Oid, onto: Oid): Promise<string | undefined> {
    const { store } = this.ws;
    const { author, tree } = await store.commit(claim.commit);
    if (claim.copy && claim.copy !== claim.commit && (await store.commit(claim.copy)).author === author)
      return undefined;
    const changes = await changedFiles(store, await store.treeOf(claim.from), tree);
    const now = await entriesAt(store, await store.treeOf(onto), pathsOf(changes));
    const wanted = await entriesAt(store, await store.treeOf(last), pathsOf(changes));
    const gone = changes.filter(
      ({ path, before }) => sameEntry(now.get(path), before) && !sameEntry(wanted.get(path), before),
    );
    return gone.length ? `${shortRefName(claim.by)} has nothing of its change to ${listed(pathsOf(gone))}` : undefined;
  }

  /** The unbroken line of claims that this one is part of, oldest first. */
  private seriesOf(claim: ReplacedStep): ReplacedStep[] {
    const follows = (upper: ReplacedStep | undefined, lower: ReplacedStep | undefined): boolean =>
      upper !== undefined && 'step' in upper.onto && upper.onto.step === lower?.id && upper.from === lower.commit;
    let first = this.claims.indexOf(claim);
    let last = first;
    while (follows(this.claims[first], this.claims[first - 1])) first--;
    while (follows(this.claims[last + 1], this.claims[last])) last++;
    return this.claims.slice(first, last + 1);
  }

  /** A branch that would lose the commit, although it was made there. */
  private async losingMaker(claim: ReplacedStep): Promise<string | undefined> {
    const { byId, byAuthorAndSubject } = await (this.makers ??= this.readMakers());
    const lookalikes = byAuthorAndSubject.get(await this.authorAndSubject(claim.commit)) ?? [];
    const makers = byId.get(claim.commit) ?? lookalikes;
    if (makers.includes(claim.by) && !byId.has(claim.commit)) return undefined;
    if (await this.wasHandedOver(claim, byId.keys())) return undefined;
    return this.plan.moves.find(
      ({ ref, to }) => ref !== claim.by && makers.includes(ref) && stepsBeneath(this.plan.steps, [to]).includes(claim),
    )?.ref;
  }

  /** The user gave the commit, or its original, to the rewriter by cutting a branch in two above it. */
  private async wasHandedOver(claim: ReplacedStep, made: Iterable<Oid>): Promise<boolean> {
    const cut = cutCommitIn((await this.readReflogs()).get(claim.by) ?? []);
    if (cut === undefined) return false;
    const key = await this.authorAndSubject(claim.commit);
    for (const commit of made) {
      if ((await this.authorAndSubject(commit)) === key && (await isAncestor(this.ws.git, commit, cut))) return true;
    }
    return false;
  }

  /** The rewriter began part of the way down some history that has the commit, and no losing branch began on the rewriter. */
  private async wasOnlyPutOn(claim: ReplacedStep): Promise<boolean> {
    const reflogs = await this.readReflogs();
    const entries = reflogs.get(claim.by) ?? [];
    const start = entries.at(-1);
    if (!start || !/^branch: Created from (?:.*[~^].*|[0-9a-f]{7,})$/.test(start.message)) return false;
    const beganOnIt = ({ ref, to }: Move): boolean =>
      ref !== claim.by &&
      entries.some(({ oid }) => oid === reflogs.get(ref)?.at(-1)?.oid) &&
      stepsBeneath(this.plan.steps, [to]).includes(claim);
    return !this.plan.moves.some(beganOnIt) && isAncestor(this.ws.git, claim.commit, start.oid);
  }

  private async readMakers(): Promise<Makers> {
    const makers: Makers = { byId: new Map(), byAuthorAndSubject: new Map() };
    const reading = [...(await this.readReflogs())].flatMap(([ref, entries]) => {
      // `git branch -c` copies the reflog too, and what lies before that happened on the original.
      const copied = entries.findIndex(({ message }) => message.startsWith('Branch: copied'));
      const own = copied < 0 ? entries : entries.slice(0, copied);
      return own
        .filter(({ message }) => message.startsWith('commit'))
        .map(async ({ oid }) => {
          addTo(makers.byId, oid, ref);
          addTo(makers.byAuthorAndSubject, await this.authorAndSubject(oid), ref);
        });
    });
    await Promise.all(reading);
    return makers;
  }

  /** Nearly always no rewriter has the commit any more, and one git can say so for all of them. */
  private async isFormerCommit({ by, commit }: ReplacedStep): Promise<boolean> {
    const graph = await (this.leftByAll ??= this.readLeftByAll());
    const entries = (await this.readReflogs()).get(by) ?? [];
    const left = cached(this.leftBy, by, () =>
      reachable(
        graph,
        entries.map(({ oid }) => oid),
      ),
    );
    return left.has(commit) || (await this.formerCommitsOf(by)).has(commit);
  }

  /** The commits that some rewriter once had, and that none has now. */
  private async readLeftByAll(): Promise<CommitGraph> {
    const reflogs = await this.readReflogs();
    const rewriters = [...new Set(this.claims.map(({ by }) => by))];
    const tips = rewriters.flatMap((ref) => reflogs.get(ref) ?? []).map(({ oid }) => oid);
    const excluded = rewriters.flatMap((ref) => this.ws.refs.get(ref)?.oid ?? []);
    return readGraph(this.ws.git, { tips, excluded, options: ['--ignore-missing'] });
  }

  /** The claimed commits that the ref once had, and has no longer. */
  private formerCommitsOf(ref: string): Promise<Set<Oid>> {
    return cached(this.formerCommits, ref, async () => {
      const { git, refs } = this.ws;
      const entries = (await this.readReflogs()).get(ref) ?? [];
      const first = entries.length ? await valueBeforeReflog(git, ref, entries.length) : undefined;
      const tips = [...entries.map(({ oid }) => oid), ...(first ? [first] : [])];
      // The branch may have been renamed or deleted while the replay waited at a stop.
      const present = refs.get(ref)?.oid;
      const excluded = present === undefined ? [] : [present];
      return new Set(await listCommits(git, { tips, excluded, options: ['--ignore-missing'] }));
    });
  }

  private readReflogs(): Promise<Map<string, ReflogEntry[]>> {
    if (this.reflogs) return this.reflogs;
    const refs = new Set([...this.plan.moves.map(({ ref }) => ref), ...this.claims.map(({ by }) => by)]);
    return (this.reflogs = readReflogs(this.ws.git, [...refs]));
  }

  private async authorAndSubject(oid: Oid): Promise<string> {
    const commit = await this.ws.store.commit(oid);
    return `${decoded(commit, commit.author)}\n${subjectOf(commit)}`;
  }
}
