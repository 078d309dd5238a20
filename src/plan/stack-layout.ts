/** Steps that put each branch on its parent's new tip. Restack and sync both plan with this. */
import { parentsFirst } from '../model/graph.ts';
import type { CommitSummary, Oid } from '../model/objects.ts';
import type { Position } from '../model/plan.ts';
import { shortRefName } from '../model/refs.ts';
import { baseTips, type Growth } from '../stack/forest.ts';
import type { Stretch } from '../stack/intake.ts';
import type { Survey } from '../stack/survey.ts';
import { detailOf } from './graft.ts';
import { StepList } from './steps.ts';

export interface Placement {
  /** Where a branch with no parent goes. Without it, such a branch stays on the commits that it stands on. */
  base?: { name: string; oid: Oid };
  stretches?: Stretch[];
  upstream?: ReadonlyMap<Oid, CommitSummary>;
}

interface Placed {
  parent: Placed | undefined;
  /** Where its own commits went. */
  places: Map<Oid, Position>;
  /** Everything beneath these is accounted for, by this branch or one below it. */
  tips: Oid[];
}

function placeIn(branch: Placed | undefined, commit: Oid): Position | undefined {
  let at = branch;
  while (at && !at.places.has(commit)) at = at.parent;
  return at?.places.get(commit);
}

export class StackLayout {
  readonly list = new StepList();
  readonly ends = new Map<Growth, Position>();
  private readonly placed = new Map<Growth, Placed>();

  constructor(private readonly survey: Survey) {}

  /** The branch does not move, and its children stand on it where it is. */
  pin(branch: Growth): void {
    this.ends.set(branch, { commit: branch.ref.oid });
  }

  /** Parents have to be placed first. */
  place(branch: Growth, { base, stretches = [{ tip: branch.ref.oid, excluded: [] }], upstream }: Placement = {}): void {
    const { list } = this;
    const { graph, ancestry } = this.survey.forest;
    const isBeneath = (tips: readonly Oid[], oid: Oid): boolean => tips.some((tip) => ancestry.of(tip).has(oid));
    const footing = this.survey.footings.get(branch.ref.name);
    const parent = footing && this.ends.has(footing.parent) ? footing.parent : undefined;
    const below = parent && this.placed.get(parent);
    const inherited = parent && footing ? ancestry.heads([footing.fork, parent.ref.oid, ...(below?.tips ?? [])]) : [];
    const placed: Placed = {
      parent: below,
      places: new Map(),
      tips: [...inherited, ...stretches.map(({ tip }) => tip)],
    };
    const name = shortRefName(branch.ref.name);
    const ontoName =
      parent && footing?.fork !== parent.ref.oid
        ? shortRefName(parent.ref.name)
        : (base?.name ?? (parent && shortRefName(parent.ref.name)));
    let at = parent ? this.ends.get(parent) : base && { commit: base.oid };

    for (const { tip, excluded } of stretches) {
      const others = [...excluded, ...inherited, ...baseTips(branch)];
      const commits = parentsFirst(graph, [tip], (oid) => !isBeneath(others, oid));
      const own = new Set(commits);
      const floor = at;
      // A merge of the parent's old tip has nothing left to bring in.
      const placeOf = (oid: Oid): Position =>
        placeIn(placed, oid) ?? (floor && isBeneath(inherited, oid) ? floor : { commit: oid });
      for (const commit of commits) {
        const parents = graph.get(commit) ?? [];
        const [first] = parents;
        const onto =
          first !== undefined && own.has(first)
            ? placeOf(first)
            : (floor ?? (first === undefined ? undefined : { commit: first }));
        // A root that stays where it is needs no step.
        at = onto
          ? list.add(commit, name, onto, detailOf(parents, upstream?.get(commit), placeOf), ontoName)
          : { commit };
        placed.places.set(commit, at);
      }
    }
    this.placed.set(branch, placed);
    this.ends.set(branch, at ?? { commit: branch.ref.oid });
  }
}
