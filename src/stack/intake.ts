/** What a branch's counterpart on the remote has that the branch has never had. */
import { isAncestor, listCommits } from '../git/history.ts';
import { readReflog, valueBeforeReflog } from '../git/reflog.ts';
import type { Oid } from '../model/objects.ts';
import { shortRefName, type Ref } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { baseTips, type Growth } from './forest.ts';
import { trackedRef } from './remotes.ts';

/** The commits that `tip` has and `excluded` lack. */
export interface Stretch {
  tip: Oid;
  excluded: Oid[];
}

/** `stretches` make up the branch from now on, the lowest first. */
export type Intake = { remote: Ref } & ({ stretches: Stretch[] } | { bothRewritten: true });

/** The remote's own commits that none of the `known` commits contains. */
export function unseenCommits(ws: Workspace, branch: Growth, remote: Oid, known: readonly Oid[]): Promise<Oid[]> {
  const excluded = [branch.ref.oid, ...known, ...baseTips(branch)];
  if (excluded.includes(remote)) return Promise.resolve([]);
  return listCommits(ws.git, { tips: [remote], excluded, options: ['--ignore-missing'] });
}

/** `known` are the commits that the branch has been at, or has taken in. */
export async function intakeOf(
  ws: Workspace,
  branch: Growth,
  remote: Ref,
  known: readonly Oid[],
): Promise<Intake | undefined> {
  const { git } = ws;
  const tip = branch.ref.oid;
  const news = await unseenCommits(ws, branch, remote.oid, known);
  if (news.length === 0) return undefined;
  const whole: Stretch = { tip: remote.oid, excluded: [] };
  const isTracked = trackedRef(ws, shortRefName(branch.ref.name)) === remote.name;
  // A stranger's branch may have the same name. It shares nothing with this one but the base.
  const isRelated = async (): Promise<boolean> =>
    isTracked || (await listCommits(git, { tips: [remote.oid], excluded: baseTips(branch) })).length > news.length;
  if (await isAncestor(git, tip, remote.oid)) return (await isRelated()) ? { remote, stretches: [whole] } : undefined;

  const entries = await readReflog(git, remote.name);
  const published = [...entries.map(({ oid }) => oid), await valueBeforeReflog(git, remote.name, entries.length)];
  let lastSeen: Oid | undefined;
  for (const oid of published) {
    if (oid && !lastSeen && (await unseenCommits(ws, branch, oid, known)).length === 0) lastSeen = oid;
  }
  if (lastSeen && !(await isAncestor(git, lastSeen, remote.oid))) {
    const isIntact = await isAncestor(git, lastSeen, tip);
    return isIntact
      ? { remote, stretches: [whole, { tip, excluded: [lastSeen, remote.oid] }] }
      : { remote, bothRewritten: true };
  }
  if (!(await isRelated())) return undefined;
  const isRewrittenHere = (await unseenCommits(ws, branch, remote.oid, [])).length > news.length;
  const stretches = isRewrittenHere
    ? [
        { tip, excluded: [] },
        { tip: remote.oid, excluded: [tip, ...known] },
      ]
    : [whole, { tip, excluded: [remote.oid] }];
  return { remote, stretches };
}
