import * as v from 'valibot';

/** Only what the upgrade reads. The rest is passed on, and checked afterwards. */
const version1 = v.looseObject({
  plan: v.looseObject({
    moves: v.array(v.looseObject({ old: v.string() })),
    steps: v.array(
      v.looseObject({
        id: v.string(),
        commit: v.string(),
        from: v.nullish(v.string()),
        match: v.optional(v.looseObject({ oid: v.string() })),
        onto: v.looseObject({ step: v.optional(v.string()) }),
      }),
    ),
  }),
});

type OldStep = v.InferOutput<typeof version1>['plan']['steps'][number];

/** Version 1 did not say which commits were squashed together. They are those in a line with the same match. */
function withRanges(steps: readonly OldStep[]): object[] {
  const ranges = new Map<string, { match: string; range: { from: string | null; to: string } }>();
  for (const { id, commit, from = null, match, onto } of steps) {
    if (!match) continue;
    const beneath = ranges.get(onto.step ?? '');
    const isSameSquash = beneath?.match === match.oid && beneath.range.to === from;
    const shared = isSameSquash ? beneath : { match: match.oid, range: { from, to: commit } };
    shared.range.to = commit;
    ranges.set(id, shared);
  }
  return steps.map((step) => ({ ...step, range: ranges.get(step.id)?.range }));
}

/** Version 1 had no step for a commit that a parent's rewrite replaced, so whatever has none counts as left out. */
export function upgradeStopFromVersion1(data: unknown): unknown {
  if (!v.is(version1, data)) return data;
  const { plan } = data;
  const excluded = plan.moves.map(({ old }) => old);
  return { ...data, plan: { ...plan, steps: withRanges(plan.steps), excluded, isEdited: true } };
}
