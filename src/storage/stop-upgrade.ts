import type { Stop1 } from './schemas/stop-1.ts';
import type { Stop2 } from './schemas/stop-2.ts';
import type { Stop3 } from './schemas/stop-3.ts';

type Step1 = Stop1['plan']['steps'][number];
type Step2 = Stop2['plan']['steps'][number];
type Step3 = Stop3['plan']['steps'][number];

interface Squash {
  match: string;
  range: { from: string | null; to: string };
}

/** Version 1 did not say which commits were squashed together. They are those in a line with the same match. */
function squashesByStep(steps: readonly Step1[]): Map<string, Squash> {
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
  const withRange = (step: Step1): Step2 =>
    step.kind === 'upstream'
      ? { ...step, range: squashes.get(step.id)?.range ?? { from: step.from, to: step.commit } }
      : step;
  return {
    ...rest,
    plan: { ...plan, steps: plan.steps.map(withRange), excluded: plan.moves.map(({ old }) => old), isEdited: true },
    halt: { ...halt, step: withRange(halt.step) },
  };
}

/** Up to version 2, only this id marked the step that carried staged changes. */
const STAGED_STEP_ID = 'staged';

function upgradeStep2(step: Step2): Step3 {
  const upgraded = step.id === STAGED_STEP_ID ? { ...step, isUncommitted: true } : { ...step };
  if ('only' in upgraded) delete upgraded.only;
  return upgraded;
}

/** The trees of a split commit's parts cannot be made without the repository, so their paths are kept for later. */
export function upgradeStop2({ plan, halt, ...rest }: Stop2): Stop3 {
  const pathSplits = plan.steps.flatMap((step) =>
    'only' in step && step.only ? [{ step: step.id, paths: step.only }] : [],
  );
  return {
    ...rest,
    plan: { ...plan, steps: plan.steps.map(upgradeStep2) },
    halt: { ...halt, step: upgradeStep2(halt.step) },
    ...(pathSplits.length ? { pathSplits } : {}),
  };
}
