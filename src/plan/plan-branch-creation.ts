/** Plans that make a branch: on the current one, or part of the way up another. */
import { ReplantError } from '../model/errors.ts';
import { firstParentLine } from '../model/graph.ts';
import { describeCommit, type Oid } from '../model/objects.ts';
import type { Plan } from '../model/plan.ts';
import { shortRefName } from '../model/refs.ts';
import type { StackBranch } from '../stack/branch-graph.ts';
import { parentRecord } from '../stack/recorded-parents.ts';
import type { Survey } from '../stack/survey.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { childrenOf, parentOf, refOfParent, Reshaping, type Parent } from './reshape.ts';

/** With `inserted`, that branch's children go onto the new one. */
export async function planNewBranch(ws: Workspace, survey: Survey, ref: string, inserted?: StackBranch): Promise<Plan> {
  const { head, headOid: oid, currentBranch } = ws.refs;
  if (oid === undefined)
    throw new ReplantError('there is no commit to start a branch from', 'Make the first commit, then try again.');
  const parents = new Map<StackBranch, Parent>();
  if (inserted) for (const child of childrenOf(survey, inserted)) parents.set(child, { branch: inserted });
  const plan = await new Reshaping(ws, survey, parents).plan({ name: shortRefName(ref), oid });
  return {
    ...plan,
    creations: [{ ref, to: { commit: oid } }],
    settings: [
      parentRecord(ref, currentBranch === undefined ? undefined : { name: currentBranch, oid }),
      ...[...parents.keys()].map((child) => parentRecord(child.ref.name, { name: ref, oid })),
    ],
    ...(ws.repo.here.root === undefined ? {} : { checkout: { from: head, to: ref } }),
  };
}

/** Where several branches have the commit as their own, the checked-out one or one beneath it is meant. */
async function branchToCut(ws: Workspace, survey: Survey, commit: Oid): Promise<StackBranch> {
  const owners = survey.topics.filter(
    (topic) =>
      survey.ownCommits(topic).includes(commit) &&
      firstParentLine(survey.branchGraph.graph, topic.ref.oid).includes(commit),
  );
  let current = survey.topics.find(({ ref }) => ref.name === ws.refs.currentBranch);
  while (current && !owners.includes(current)) current = survey.links.get(current.ref.name)?.parent;
  const owner = current ?? (owners.length === 1 ? owners[0] : undefined);
  if (owner) return owner;
  const described = describeCommit(await ws.store.summary(commit));
  if (owners.length) {
    const names = listed(owners.map(({ ref }) => shortRefName(ref.name)));
    throw new ReplantError(`${described} is a commit of ${names}`, 'Switch to the one to cut, then try again.');
  }
  throw new ReplantError(
    `no branch of a stack can be cut at ${described}`,
    '"git replant status" lists the commits of each branch.',
  );
}

/** The new branch gets the commits up to this one, and the old branch keeps the rest. */
export async function planCut(ws: Workspace, survey: Survey, ref: string, commit: Oid): Promise<Plan> {
  const upper = await branchToCut(ws, survey, commit);
  const plan = await new Reshaping(ws, survey, new Map()).plan({ name: shortRefName(ref), oid: commit });
  return {
    ...plan,
    creations: [{ ref, to: { commit } }],
    settings: [
      parentRecord(ref, refOfParent(await parentOf(ws, survey, upper))),
      parentRecord(upper.ref.name, { name: ref, oid: commit }),
    ],
  };
}
