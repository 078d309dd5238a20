/** Steps that bring each branch up to date by merging, so that it keeps every commit. Restack and sync plan with this. */
import { isAncestor } from '../git/history.ts';
import { ReplantError } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import type { Position } from '../model/plan.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import type { SyncMethod } from '../model/request.ts';
import type { StackBranch } from '../stack/branch-graph.ts';
import type { Survey } from '../stack/survey.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { mergeMessage } from './merge-message.ts';
import type { StepList } from './steps.ts';

export function configuredMethod({ repo }: Workspace): SyncMethod {
  const value = repo.config.get('replant.sync') ?? 'replay';
  if (value === 'replay' || value === 'merge') return value;
  throw new ReplantError(`the setting replant.sync is "${value}"`, 'Set replant.sync to replay or merge.');
}

/** The options that make a suggested sync go the same way as this one. */
export function optionsFor(ws: Workspace, method: SyncMethod): string[] {
  if (method === configuredMethod(ws)) return [];
  return [method === 'merge' ? '--merge' : '--no-merge'];
}

/** A branch as it will be. */
interface FutureTip {
  ref: Ref;
  at: Position;
  /** The existing commits that it is made of. */
  heads: Oid[];
}

function asItIs(ref: Ref): FutureTip {
  return { ref, at: { commit: ref.oid }, heads: [ref.oid] };
}

/** Parents have to be placed before their children. One that was not placed stays where it is. */
export class MergeLayout {
  /** What the children of each branch merge. */
  private readonly sources = new Map<StackBranch, FutureTip>();

  constructor(
    private readonly ws: Workspace,
    private readonly survey: Survey,
    private readonly list: StepList,
  ) {}

  /** Merges the remote branch, and then the parent or else the base. Gives where the branch ends. */
  async place(branch: StackBranch, base?: Ref, remote?: Ref): Promise<Position> {
    let tip = asItIs(branch.ref);
    for (const source of [remote && asItIs(remote), this.sourceOf(branch, base)]) {
      if (source) tip = await this.merge(tip, source);
    }
    this.sources.set(branch, tip);
    return tip.at;
  }

  /** A merged branch is at most fast-forwarded, and its children merge what it was merged into. */
  async passOver(branch: StackBranch, base: Ref | undefined): Promise<Position> {
    const source = this.sourceOf(branch, base);
    const tip = asItIs(branch.ref);
    this.sources.set(branch, source ?? tip);
    return source && (await this.contains(source, tip)) ? source.at : tip.at;
  }

  private sourceOf({ ref }: StackBranch, base: Ref | undefined): FutureTip | undefined {
    const parent = this.survey.links.get(ref.name)?.parent;
    return parent ? (this.sources.get(parent) ?? asItIs(parent.ref)) : base && asItIs(base);
  }

  private async merge(tip: FutureTip, source: FutureTip): Promise<FutureTip> {
    const { ref } = tip;
    if (await this.contains(tip, source)) return tip;
    if (await this.contains(source, tip)) return { ...source, ref };
    const message = await mergeMessage(this.ws, source.ref.name, ref.name, { tips: source.heads, excluded: tip.heads });
    const at = this.list.add(
      'commit' in source.at ? source.at.commit : source.ref.oid,
      shortRefName(ref.name),
      tip.at,
      {
        kind: 'new-merge',
        others: [source.at],
        sourceName: shortRefName(source.ref.name),
        message,
      },
    );
    return { ref, at, heads: [...tip.heads, ...source.heads] };
  }

  private async contains({ heads }: FutureTip, { at }: FutureTip): Promise<boolean> {
    if ('step' in at) return false;
    const { graph, ancestry } = this.survey.branchGraph;
    for (const head of heads) {
      const isKnown = graph.has(head) && graph.has(at.commit);
      if (isKnown ? ancestry.of(head).has(at.commit) : await isAncestor(this.ws.git, at.commit, head)) return true;
    }
    return false;
  }
}
