/** Bases that the protected branches do not reveal: a remote branch that a branch tracks, or was started from. */
import { isAncestor, listCommits } from '../git/history.ts';
import { readReflog, valueBeforeReflog } from '../git/reflog.ts';
import { refsContaining } from '../git/refs.ts';
import { firstParentLine } from '../model/graph.ts';
import type { Oid } from '../model/objects.ts';
import { BRANCH_PREFIX, REMOTE_PREFIX, shortRefName, type Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { writtenByOthers } from './authors.ts';
import type { BranchLogs } from './branch-logs.ts';
import { baseTips, type BranchGraph, type StackBranch } from './branch-graph.ts';
import { withoutRemote } from './protected.ts';
import type { RecordedParents } from './recorded-parents.ts';
import { counterpart, pushesToUpstream, trackedRef } from './remotes.ts';

export interface RemoteBase {
  ref: Ref;
  evidence: 'recorded' | 'tracked' | 'created' | 'commits';
  /** The branch's commits that the base has. */
  shared: ReadonlySet<Oid>;
  /** Those that it had before a forced push, parents first. */
  replaced: Oid[];
}

class RemoteBaseSearch {
  constructor(
    private readonly ws: Workspace,
    private readonly branchGraph: BranchGraph,
    private readonly logs: BranchLogs,
  ) {}

  async of(branch: StackBranch, stated: Ref | undefined): Promise<RemoteBase | undefined> {
    // A branch that grew from a release belongs there, whatever it tracks.
    if (branch.base !== this.branchGraph.protection.trunk) return undefined;
    const recorded = stated && this.mayBeBase(branch, stated) && (await this.measured(branch, stated, 'recorded'));
    if (recorded) return recorded;
    const tracked = this.trackedBy(branch);
    const base = tracked && (await this.measured(branch, tracked, 'tracked'));
    if (base) return base;
    const start = this.startOf(branch);
    const inferred = start ? await this.measured(branch, start, 'created') : await this.fromCommits(branch);
    return inferred && inferred.shared.size + inferred.replaced.length > 0 ? inferred : undefined;
  }

  async measured(branch: StackBranch, ref: Ref, evidence: RemoteBase['evidence']): Promise<RemoteBase | undefined> {
    const { git } = this.ws;
    const log = this.logs.of(branch.ref);
    const lacking = async (tips: readonly Oid[]): Promise<Set<Oid>> => {
      const walk = { tips: [branch.ref.oid], excluded: [...tips, ...baseTips(branch)], options: ['--ignore-missing'] };
      return new Set(await listCommits(git, walk));
    };
    const notInBase = await lacking([ref.oid]);
    const shared = new Set(branch.commits.filter((oid) => !notInBase.has(oid)));
    const made = await Promise.all(branch.commits.map((oid) => log.made(this.ws, oid)));
    const own = new Set(branch.commits.filter((_, n) => made[n]));

    const entries = await readReflog(git, ref.name);
    const first = entries.length ? await valueBeforeReflog(git, ref.name, entries.length) : undefined;
    const neverInBase = await lacking([ref.oid, ...entries.map(({ oid }) => oid), ...(first ? [first] : [])]);
    // `git push -u origin local:other` sets an upstream too, and that is where the branch is published.
    const holdsOwnWork =
      [...own].some((oid) => !neverInBase.has(oid)) || (!log.creation && (await this.isAllOwnWork(branch, ref)));
    if (holdsOwnWork && evidence !== 'recorded' && this.startOf(branch)?.name !== ref.name) return undefined;
    if (await this.hasDroppedCommitsOf(branch, ref)) return undefined;
    const replaced = branch.commits.filter((oid) => notInBase.has(oid) && !neverInBase.has(oid) && !own.has(oid));

    // The branch has been moved to the trunk since, and going back would take the trunk's newer commits from it.
    const lowest = firstParentLine(this.branchGraph.graph, branch.ref.oid).at(-1);
    const boundaryCommit = lowest === undefined ? branch.ref.oid : this.branchGraph.graph.get(lowest)?.[0];
    if (replaced.length === 0 && boundaryCommit !== undefined && !(await isAncestor(git, boundaryCommit, ref.oid)))
      return undefined;
    return { ref, evidence, shared, replaced };
  }

  /** The user took commits of the remote branch out of this one. Going onto it would bring them back. */
  private async hasDroppedCommitsOf(branch: StackBranch, remote: Ref): Promise<boolean> {
    const { git } = this.ws;
    const excluded = [branch.ref.oid, ...baseTips(branch)];
    const tips = this.logs.of(branch.ref).abandonedTips;
    const takenOut = new Set(await listCommits(git, { tips, excluded, options: ['--ignore-missing'] }));
    return (
      takenOut.size > 0 && (await listCommits(git, { tips: [remote.oid], excluded })).some((oid) => takenOut.has(oid))
    );
  }

  /** With no reflog, only the authors tell a colleague's branch from this one under another name. */
  private async isAllOwnWork(branch: StackBranch, remote: Ref): Promise<boolean> {
    const commits = await listCommits(this.ws.git, { tips: [remote.oid], excluded: baseTips(branch) });
    return commits.length > 0 && (await writtenByOthers(this.ws, commits)).size === 0;
  }

  private trackedBy(branch: StackBranch): Ref | undefined {
    const tracked = this.ws.refs.get(trackedRef(this.ws, shortRefName(branch.ref.name)) ?? '');
    if (!tracked || pushesToUpstream(this.ws) || !this.mayBeBase(branch, tracked)) return undefined;
    return this.isUpstreamCopied(branch, tracked) ? undefined : tracked;
  }

  /** `git branch -c` gives the copy the upstream of the original, where the original's own commits are. */
  private isUpstreamCopied({ ref }: StackBranch, tracked: Ref): boolean {
    const { creation, tips } = this.logs.of(ref);
    if (creation) return tips.at(-1)?.message.startsWith('Branch: copied') ?? false;
    const isAnotherTracking = ({ name }: Ref): boolean =>
      name !== ref.name && trackedRef(this.ws, shortRefName(name)) === tracked.name;
    return (
      !this.branchGraph.protection.coversName(withoutRemote(this.ws, tracked.name)) &&
      this.ws.refs.branches.some(isAnotherTracking)
    );
  }

  /** `git push -u` replaces the upstream that the branch was given at its start. */
  private startOf(branch: StackBranch): Ref | undefined {
    const [start] = this.ws.refs.matching(this.logs.of(branch.ref).creation?.startPoint ?? '');
    const isPushTarget =
      pushesToUpstream(this.ws) && start?.name === trackedRef(this.ws, shortRefName(branch.ref.name));
    return start && !isPushTarget && this.mayBeBase(branch, start) ? start : undefined;
  }

  /** Other people's commits at the bottom of the branch, which one remote branch has and no local one stands for. */
  private async fromCommits(branch: StackBranch): Promise<RemoteBase | undefined> {
    const { ws } = this;
    const log = this.logs.of(branch.ref);
    const line = firstParentLine(this.branchGraph.graph, branch.ref.oid).reverse();
    const mayBeTakenOver = log.creation ? log.isFromItsRemote : counterpart(ws, shortRefName(branch.ref.name));
    if (mayBeTakenOver || (await writtenByOthers(ws, line.slice(0, 1))).size === 0) return undefined;
    const foreign = await writtenByOthers(ws, line);
    const firstOwn = line.findIndex((oid) => !foreign.has(oid));
    const lastForeign = line[firstOwn - 1];
    const own = line[firstOwn];
    if (!lastForeign || !own) return undefined;
    const holdingOwn = await refsContaining(ws.git, [own], [REMOTE_PREFIX]);
    const names = (await refsContaining(ws.git, [lastForeign], [REMOTE_PREFIX])).filter(
      (name) => !holdingOwn.includes(name),
    );
    const [only, another] = names.flatMap((name) => ws.refs.get(name) ?? []);
    if (!only || another || !this.mayBeBase(branch, only)) return undefined;
    const hasLocalBranch = ws.refs.get(BRANCH_PREFIX + withoutRemote(ws, only.name)) !== undefined;
    return hasLocalBranch ? undefined : this.measured(branch, only, 'commits');
  }

  private mayBeBase(branch: StackBranch, { name }: Ref): boolean {
    const itsName = withoutRemote(this.ws, name);
    const isOwn = this.logs.of(branch.ref).names.includes(itsName);
    return name.startsWith(REMOTE_PREFIX) && !isOwn && itsName !== this.branchGraph.protection.trunk?.name;
  }
}

/** By the branch's full name. */
export async function findRemoteBases(
  ws: Workspace,
  branchGraph: BranchGraph,
  logs: BranchLogs,
  topics: readonly StackBranch[],
  recorded: RecordedParents,
): Promise<Map<string, RemoteBase>> {
  const bases = new Map<string, RemoteBase>();
  if (ws.refs.names(REMOTE_PREFIX).length === 0) return bases;
  const search = new RemoteBaseSearch(ws, branchGraph, logs);
  const based: [StackBranch, RemoteBase][] = [];
  for (const topic of topics) {
    const base = await search.of(topic, recorded.get(topic.ref.name));
    if (base) based.push([topic, base]);
  }
  for (const [{ ref }, base] of based) bases.set(ref.name, base);

  // The branches of one stack have one base. The list grows as they are found.
  for (const [branch, base] of based) {
    const isOwn = (oid: Oid): boolean => branch.has(oid) && !base.shared.has(oid) && !base.replaced.includes(oid);
    for (const other of topics.filter(({ ref }) => !bases.has(ref.name))) {
      const isRelated = logs.sourceOf(other.ref) === branch.ref.name || other.commits.some(isOwn);
      const isTheBase = logs.of(other.ref).names.includes(withoutRemote(ws, base.ref.name));
      const inherited = isRelated && !isTheBase ? await search.measured(other, base.ref, base.evidence) : undefined;
      if (!inherited || (!inherited.shared.size && !inherited.replaced.length && !other.commits.some(isOwn))) continue;
      bases.set(other.ref.name, inherited);
      based.push([other, inherited]);
    }
  }
  return bases;
}
