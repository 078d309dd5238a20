/**
 * A plan only claims that a commit can go. The replay has each claim tested here before it drops the commit, and
 * replays the commit where the test fails. Nothing in this folder may use the detection that made the claims.
 */
import { cached } from '../model/lists.ts';
import { describeCommit, type Oid } from '../model/objects.ts';
import type { StepResults } from '../model/outcome.ts';
import type { Plan, StepOf } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { RewriteClaims } from './rewrite-claims.ts';
import { UpstreamClaims } from './upstream-claims.ts';

const upstreamClaims = new WeakMap<Plan, UpstreamClaims>();
const rewriteClaims = new WeakMap<Plan, RewriteClaims>();

/** The warning that says why the step's commit has to stay. Undefined where it may be dropped. */
export async function whyCommitStays(
  { ws, plan, results }: { ws: Workspace; plan: Plan; results: StepResults },
  step: StepOf<'upstream' | 'replaced'>,
  onto: Oid,
): Promise<string | undefined> {
  const objection =
    step.kind === 'upstream'
      ? await cached(upstreamClaims, plan, () => new UpstreamClaims(ws, plan)).objection(step, onto, results)
      : await cached(rewriteClaims, plan, () => new RewriteClaims(ws, plan)).objection(step, onto);
  if (objection === undefined) return undefined;
  const commit = describeCommit({ oid: step.commit, subject: step.subject });
  const seemed = step.kind === 'upstream' ? 'merged' : 'replaced';
  return `kept ${commit}: it looked ${seemed}, but ${objection}. If it should go, drop it with "git replant edit"`;
}
