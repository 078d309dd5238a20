/** Which commits have landed by the word of the forge or the user, however the merge changed them. In doubt, none. */
import { isAncestor, listCommits } from '../git/history.ts';
import { parentsFirst, type CommitGraph } from '../model/graph.ts';
import { addTo, cached } from '../model/lists.ts';
import { shortOid, type Oid } from '../model/objects.ts';
import type { Statement, UpstreamMatch } from '../model/plan.ts';
import type { StatedMerge } from '../model/pull-request.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { authorAndSubject } from './branch-log.ts';
import { applyRange, touchedPaths } from './changes.ts';
import { ownChange } from './edits.ts';
import { wasTakenBack } from './reverted-merge.ts';
import type { Survey } from './survey.ts';
import type { AlreadyUpstream } from './upstream.ts';

/** How a merge reached the base: through these later ones, if any. */
type Landing = { through: Statement[] } | { doubt: 'absent' | 'reverted' };

async function replaysAs(ws: Workspace, original: Oid, copy: Oid): Promise<boolean> {
  const { parents, tree } = await ws.store.commit(copy);
  const [parent] = parents;
  if (parent === undefined || parents.length > 1) return false;
  const merge = await applyRange(ws, parent, await ownChange(ws, original));
  return merge.clean && merge.tree === tree;
}

export class StatedMergeSearch {
  private readonly commits = new Map<StatedMerge, Promise<Set<Oid>>>();
  private readonly namesakes = new Map<StatedMerge, Promise<Map<string, Oid[]>>>();

  /** Each of `stated` has the full name of a local branch, which may have been deleted since. */
  constructor(
    private readonly ws: Workspace,
    private readonly survey: Survey,
    private readonly stated: readonly (readonly [string, StatedMerge])[],
    private readonly base: Ref,
  ) {}

  /** `reverted` are commits that the base is already known to have taken in and out again. */
  async find(candidates: CommitGraph, reverted: ReadonlySet<Oid>): Promise<AlreadyUpstream> {
    const found: AlreadyUpstream = { matches: new Map(), warnings: [] };
    for (const [name, merge] of this.stated) {
      const tip = this.ws.refs.get(name)?.oid;
      const mayWarn = merge.request !== undefined && tip !== undefined && candidates.has(tip);
      if (!(await this.has(merge.head))) {
        if (mayWarn && !(await this.isBeneath(merge.mergeCommit, tip)))
          found.warnings.push({ commit: tip, text: this.warning(name, merge, 'unknown') });
        continue;
      }
      const held = await this.heldAmong(candidates, name, merge);
      const last = [...held.keys()].at(-1);
      if (last === undefined) continue;
      const isReverted = merge.request !== undefined && [...held.keys()].some((commit) => reverted.has(commit));
      if (isReverted) continue;
      const landing = await this.landingOf(merge, []);
      if ('doubt' in landing) {
        if (mayWarn) found.warnings.push({ commit: last, text: this.warning(name, merge, landing.doubt) });
        continue;
      }
      for (const [commit, heldAs] of held) {
        // Of two stacked requests that both hold a commit, the lower is the one that it was reviewed in.
        const rival = found.matches.get(commit)?.statements?.[0];
        if (rival && !(await this.isBeneath(merge.head, rival.head))) continue;
        found.matches.set(commit, await this.matchOf(commit, [{ ...merge, heldAs }, ...landing.through]));
      }
    }
    return found;
  }

  /** For a branch whose very commits the base has. */
  async hasLandedAt({ name, oid }: Ref): Promise<boolean> {
    const merge = this.survey.statedMerges.get(name);
    return merge?.request !== undefined && merge.head === oid && 'through' in (await this.landingOf(merge, []));
  }

  private async matchOf(commit: Oid, statements: Statement[]): Promise<UpstreamMatch> {
    const match = await this.ws.store.summary(statements.at(-1)?.mergeCommit ?? this.base.oid);
    return { match, range: await ownChange(this.ws, commit), statements };
  }

  /** Each commit that the merge held, parents first, with the version of it that `head` contains. */
  private async heldAmong(candidates: CommitGraph, name: string, merge: StatedMerge): Promise<Map<Oid, Oid>> {
    const held = new Map<Oid, Oid>();
    const used = new Set<Oid>();
    for (const commit of [...candidates.keys()].reverse()) {
      const original = await this.versionIn(merge, commit);
      if (original === undefined) continue;
      if (original !== commit) {
        const beneath = parentsFirst(candidates, [commit]).slice(0, -1);
        // A commit that repeats one beneath it redoes what was undone in between.
        if (used.has(original) && beneath.some((each) => held.get(each) === original)) continue;
        if (await this.mayBeMadeAnew(commit, original, name, merge)) continue;
        if (await this.buildsOn(commit, await this.staying(beneath, held))) continue;
      }
      held.set(commit, original);
      used.add(original);
    }
    return held;
  }

  /** Leaves out what another stated merge holds. */
  private async staying(commits: readonly Oid[], held: ReadonlyMap<Oid, Oid>): Promise<Oid[]> {
    const staying: Oid[] = [];
    for (const commit of commits.filter((each) => !held.has(each))) {
      const versions = await Promise.all(this.stated.map(([, other]) => this.versionIn(other, commit)));
      if (versions.every((version) => version === undefined)) staying.push(commit);
    }
    return staying;
  }

  /** What builds on a commit that stays has to be replayed with it. */
  private async buildsOn(commit: Oid, staying: readonly Oid[]): Promise<boolean> {
    const paths = new Set(await touchedPaths(this.ws, staying));
    return (await touchedPaths(this.ws, [commit])).some((path) => paths.has(path));
  }

  /** A copy on top of the merge may have been picked again on purpose, unless rebases alone led there from the original. */
  private async mayBeMadeAnew(copy: Oid, original: Oid, name: string, merge: StatedMerge): Promise<boolean> {
    if (merge.mergeCommit && !(await this.isBeneath(merge.mergeCommit, copy))) return false;
    const ref = this.ws.refs.get(name);
    for (const { oid, movement, message } of ref ? this.survey.logs.of(ref).tips : []) {
      if (await this.isBeneath(original, oid)) return false;
      if (movement === 'reset' || /^(?:cherry-pick|commit \(cherry-pick\)|replant: advance)/.test(message)) break;
    }
    return true;
  }

  /** The commit itself if `head` contains it, or else a commit there with its author, its subject and its change. */
  private async versionIn(merge: StatedMerge, commit: Oid): Promise<Oid | undefined> {
    const { ws } = this;
    const commits = await this.commitsOf(merge);
    if (commits.has(commit)) return commit;
    const namesakes = await cached(this.namesakes, merge, async () => {
      const byKey = new Map<string, Oid[]>();
      for (const oid of commits) addTo(byKey, await authorAndSubject(ws, oid), oid);
      return byKey;
    });
    for (const other of namesakes.get(await authorAndSubject(ws, commit)) ?? []) {
      if ((await replaysAs(ws, other, commit)) || (await replaysAs(ws, commit, other))) return other;
    }
    return undefined;
  }

  /** They include those that a true merge has put into the base, of which a rebase may have made copies. */
  private commitsOf(merge: StatedMerge): Promise<Set<Oid>> {
    return cached(this.commits, merge, async () => {
      const { head, from, mergeCommit } = merge;
      const isInBase = mergeCommit !== undefined && (await this.isBeneath(mergeCommit, this.base.oid));
      const [before] = isInBase ? (await this.ws.store.commit(mergeCommit)).parents : [];
      const floor = before !== undefined && (await this.has(before)) ? before : this.base.oid;
      if (!(await this.has(head)) || (from !== undefined && !(await this.has(from)))) return new Set<Oid>();
      return new Set(await listCommits(this.ws.git, { tips: [head], excluded: from ? [floor, from] : [floor] }));
    });
  }

  private async landingOf(merge: StatedMerge, passed: readonly StatedMerge[]): Promise<Landing> {
    const { mergeCommit, request } = merge;
    if (request === undefined) return { through: [] };
    if (mergeCommit === undefined || !(await this.has(mergeCommit))) return { doubt: 'absent' };
    const landing = (await this.isBeneath(mergeCommit, this.base.oid))
      ? { through: [] }
      : await this.landingThroughAnother(mergeCommit, [...passed, merge]);
    if ('doubt' in landing) return landing;
    const commits = [...(await this.commitsOf(merge))];
    return (await wasTakenBack(this.ws, mergeCommit, commits, this.base.oid)) ? { doubt: 'reverted' } : landing;
  }

  /** A request that was merged into its parent's branch lands when that does. */
  private async landingThroughAnother(mergeCommit: Oid, passed: readonly StatedMerge[]): Promise<Landing> {
    for (const [, other] of this.stated) {
      const heldAs = passed.includes(other) ? undefined : await this.versionIn(other, mergeCommit);
      if (heldAs === undefined) continue;
      const landing = await this.landingOf(other, passed);
      if ('through' in landing) return { through: [{ ...other, heldAs }, ...landing.through] };
    }
    return { doubt: 'absent' };
  }

  private warning(ref: string, { request, head }: StatedMerge, doubt: 'unknown' | 'absent' | 'reverted'): string {
    const [name, base] = [shortRefName(ref), shortRefName(this.base.name)];
    const reasons = {
      unknown: `its last commit, ${shortOid(head)}, is not in this repository`,
      absent: `${base} does not contain that merge`,
      reverted: `${base} has since taken back all or part of it`,
    };
    const command = shellLine(['git', 'replant', 'sync', '--merged', name]);
    return `#${request} was merged, but ${reasons[doubt]}, so ${name} keeps its commits. If they should all go: ${command}`;
  }

  private async has(commit: Oid): Promise<boolean> {
    return (await this.ws.store.missing([commit])).length === 0;
  }

  private async isBeneath(commit: Oid | undefined, tip: Oid): Promise<boolean> {
    if (commit === undefined || (await this.ws.store.missing([commit, tip])).length) return false;
    return isAncestor(this.ws.git, commit, tip);
  }
}
