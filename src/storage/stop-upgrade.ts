import type { Stop1 } from './schemas/stop-1.ts';
import type { Stop2 } from './schemas/stop-2.ts';

type OldStep = Stop1['plan']['steps'][number];
type NewStep = Stop2['plan']['steps'][number];

interface Squash {
  match: string;
  range: { from: string | null; to: string };
}

/** Version 1 did not say which commits were squashed together. They are those in a line with the same match. */
function squashesByStep(steps: readonly OldStep[]): Map<string, Squash> {
  const squashes = new Map<string, Squash>();
  for (const step of steps.filter((each) => each.kind === 'upstream')) {
    const { id, commit, from, match, onto } = step;
    const beneath = 'step' in onto ? squashes.get(onto.step) : undefined;
    const continues = beneath?.match === match.oid && beneath.range.to === from;
    const squash = continues ? beneath : { match: match.oid, range: { from, to: commit } };
    squash.range.to = commit;
    squashes.set(id, squash);
  }
  return squashes;
}

/** Version 1 had no step for a commit that a parent's rewrite replaced, so whatever has none counts as left out. */
export function upgradeStop1({ plan, halt, ...rest }: Stop1): Stop2 {
  const squashes = squashesByStep(plan.steps);
  const withRange = (step: OldStep): NewStep =>
    step.kind === 'upstream'
      ? { ...step, range: squashes.get(step.id)?.range ?? { from: step.from, to: step.commit } }
      : step;
  return {
    ...rest,
    plan: { ...plan, steps: plan.steps.map(withRange), excluded: plan.moves.map(({ old }) => old), isEdited: true },
    halt: { ...halt, step: withRange(halt.step) },
  };
}
