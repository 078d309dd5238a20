/** Resolves a replay's conflicts in memory, from what the user has decided beforehand. */
import { describeConflicts } from '../conflict/explain/describe.ts';
import { conflictsOfHalt } from '../conflict/sources/from-halt.ts';
import { applyResolutions } from '../merge/apply-resolutions.ts';
import { conflictKey } from '../merge/conflict-key.ts';
import { groupConflicts } from '../model/conflict-groups.ts';
import { choiceOfSide, pathOf } from '../model/conflict.ts';
import type { Halt, Outcome, Resolver } from '../model/outcome.ts';
import type { Plan } from '../model/plan.ts';
import { NO_RESOLUTIONS, withResolutions, withStandingSides } from '../model/resolution.ts';
import type { Resolution, Resolutions, ResolvedMerge, StandingSide } from '../model/resolution.ts';
import { sideNames } from '../model/sides.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { ConflictFiles } from './conflict-files.ts';
import { editsOf } from './decisions.ts';
import { resolutionOfEdits } from './in-memory.ts';

/** For one run over a plan, since a resolution that it meets can add a standing side. */
export class PlanResolver implements Resolver {
  constructor(
    private readonly ws: Workspace,
    private readonly plan: Plan,
    private readonly resolutions: Resolutions,
    public standingSides: StandingSide[] = [],
  ) {}

  async resolve(halt: Halt): Promise<ResolvedMerge | undefined> {
    const { store } = this.ws;
    const { merge: rest, used: chosen } = await applyResolutions(store, halt.merge, this.resolutions);
    const bySide = await this.resolutionsBySide({ ...halt, merge: rest });
    const { merge, used: taken } = await applyResolutions(store, rest, withResolutions(NO_RESOLUTIONS, bySide));
    const warning = taken.map(({ path }) => this.describeTaking(halt, path)).join('; ') || undefined;
    const added = chosen.flatMap(({ path, fromNowOn }) => (fromNowOn ? [{ path, side: fromNowOn }] : []));
    this.standingSides = withStandingSides(this.standingSides, added);
    return chosen.length + taken.length ? { merge, chosen, taken, warning } : undefined;
  }

  private standingAt(path: string): StandingSide | undefined {
    return this.standingSides.find((each) => each.path === path);
  }

  private describeTaking({ step }: Halt, path: string): string {
    const names = sideNames(this.plan, step);
    const winner = this.standingAt(path)?.side === 'onto' ? `the side of ${names.onto}` : 'its own side';
    return `${path} conflicts again in ${names.commit}, and ${winner} is taken, as you chose`;
  }

  private async resolutionsBySide(halt: Halt): Promise<Resolution[]> {
    if (!halt.merge.stages.some(({ path }) => this.standingAt(path))) return [];
    const set = await conflictsOfHalt(this.ws, this.plan, halt);
    const described = await describeConflicts(set);
    const files = new ConflictFiles(set, described, () => Promise.resolve(new Map<string, null>()));
    const found: Resolution[] = [];
    for (const conflict of described.conflicts) {
      const standing = this.standingAt(pathOf(conflict));
      const choice = standing && choiceOfSide(conflict, standing.side);
      if (choice)
        found.push(await resolutionOfEdits(set, conflict, await editsOf(files, [{ conflict, remedy: choice.remedy }])));
    }
    // The user has opened such a conflict again, to decide it themselves.
    return found.filter(({ key }) => !this.resolutions.has(key));
  }
}

export function resolverOf(ws: Workspace, plan: Plan, resolutions: Resolutions | undefined): Resolver | undefined {
  return resolutions?.size ? new PlanResolver(ws, plan, resolutions) : undefined;
}

/** Those that the forecast has used, and the half-decided ones of its open conflicts. */
export async function resolutionsShown(
  { store }: Workspace,
  outcome: Outcome,
  known: Resolutions,
): Promise<Resolution[]> {
  const openKeys = outcome.halts
    .filter(({ reason }) => reason === 'conflict')
    .flatMap(({ merge }) => groupConflicts(merge).map((group) => conflictKey(store, merge, group)));
  const halfDecided = (await Promise.all(openKeys))
    .flatMap((key) => known.get(key) ?? [])
    .filter(({ openMarkers }) => openMarkers);
  return [...new Set([...outcome.resolved.flatMap(({ chosen }) => chosen), ...halfDecided])];
}
