import type { ObjectStore } from '../git/objects/store.ts';
import { required } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import { positionKey, positionsBeneath, type Position, type Step, type StepDetail } from '../model/plan.ts';
import { firstLine } from '../text/lines.ts';

/** Collects a plan's steps. Asked twice for the same commit in the same place, it makes one step. */
export class StepList {
  private readonly steps: Step[] = [];
  private readonly known = new Map<string, Position>();
  private readonly placements = new Map<Oid, Position[]>();

  add(commit: Oid, branch: string, onto: Position, detail: StepDetail, ontoName?: string): Position {
    // Each branch gets a merge of its own, since the message names it.
    const key = `${commit} ${detail.kind} ${positionKey(onto)} ${detail.kind === 'new-merge' ? branch : ''}`;
    const known = this.known.get(key);
    if (known) return known;
    const earlier = this.placements.get(commit) ?? [];
    const id = earlier.length ? `${commit}.${earlier.length + 1}` : commit;
    this.steps.push({ id, commit, subject: '', branch, onto, ...(ontoName ? { ontoName } : {}), ...detail });
    this.known.set(key, { step: id });
    this.placements.set(commit, [...earlier, { step: id }]);
    return { step: id };
  }

  /** Where the commit was first placed. */
  placeOf(commit: Oid): Position | undefined {
    return this.placements.get(commit)?.[0];
  }

  requirePlaceOf(commit: Oid): Position {
    return required(this.placeOf(commit), `step for ${commit}`);
  }

  withSubjects(store: ObjectStore): Promise<Step[]> {
    const subjectOf = async (step: Step): Promise<string> =>
      step.kind === 'new-merge' ? firstLine(step.message) : (await store.summary(step.commit)).subject;
    return Promise.all(this.steps.map(async (step) => ({ ...step, subject: await subjectOf(step) })));
  }
}

/** The commits that cannot keep their ids. */
export function rewrittenCommits(steps: readonly Step[]): Set<Oid> {
  const unchanged = new Map<string, Oid>();
  const rewritten = new Set<Oid>();
  for (const step of steps) {
    const parents = positionsBeneath(step).map((position) =>
      'step' in position ? unchanged.get(position.step) : position.commit,
    );
    const old = step.kind === 'merge' ? step.oldParents : step.kind === 'pick' ? [step.from] : [];
    if (old.length === parents.length && old.every((parent, n) => parent === parents[n]))
      unchanged.set(step.id, step.commit);
    else rewritten.add(step.commit);
  }
  return rewritten;
}
