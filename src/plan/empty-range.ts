/** Why a range selects nothing, in words for the user. */
import { isAncestor, listCommits, mergeBases } from '../git/history.ts';
import { shortOid, type Oid } from '../model/objects.ts';
import { shortRefName } from '../model/refs.ts';
import type { ReplayRequest } from '../model/request.ts';
import { refsOfProtected } from '../stack/protected.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Selection } from './selection.ts';

export function whyEmpty({ whole, range, target, tips }: Selection, { mode }: ReplayRequest): string {
  if (whole.size && range.ancestryPaths.includes(undefined)) {
    return (
      '--ancestry-path left out every commit: alone, it keeps only those that descend from the excluded commit, ' +
      'and none does once that branch has moved on. Name a commit of the stack: --ancestry-path=<commit>'
    );
  }
  if (whole.size)
    return `${range.ancestryPaths.length ? '--ancestry-path' : 'the commit limit'} left out every commit of the range`;
  if (tips.length === 0) return 'the range is empty: it names no commit to start from';
  return mode === 'onto'
    ? `the range is empty: it has no commit that ${target.name} or an exclusion lacks`
    : 'the range is empty';
}

/** Where the topic left the branch that has merged it. Undefined where it was fast-forwarded, which leaves no trace. */
async function forkOfMerged(ws: Workspace, topic: Oid, holder: Oid): Promise<Oid | undefined> {
  const line = await listCommits(ws.git, { tips: [holder], excluded: [topic], options: ['--first-parent'] });
  const above = new Set(await listCommits(ws.git, { tips: [holder], excluded: [topic], options: ['--ancestry-path'] }));
  const merge = line.findLast((commit) => above.has(commit));
  const [before] = merge ? (await ws.store.commit(merge)).parents : [];
  const [fork] = before ? await mergeBases(ws.git, before, topic) : [];
  return fork === topic ? undefined : fork;
}

/** In a back-port of a merged topic, the range is empty although the target lacks the topic. */
export async function whyBackPortIsEmpty(
  ws: Workspace,
  selection: Selection,
  { mode }: ReplayRequest,
): Promise<string | undefined> {
  const { whole, target, tips, excluded, protection } = selection;
  const [tip] = tips;
  if (whole.size || !tip || (mode !== 'onto' && mode !== 'advance')) return undefined;
  if (await isAncestor(ws.git, tip.oid, target.oid)) return undefined;
  const candidates = [...protection.lines.flatMap(refsOfProtected), ...ws.refs.branches].filter(
    ({ name, oid }) => excluded.includes(oid) && name !== tip.ref,
  );
  for (const holder of candidates) {
    if (!(await isAncestor(ws.git, tip.oid, holder.oid))) continue;
    const topic = tip.ref ? shortRefName(tip.ref) : shortOid(tip.oid);
    const fork = await forkOfMerged(ws, tip.oid, holder.oid);
    const range = fork
      ? shellLine([`${fork.slice(0, 12)}..${topic}`])
      : `<the commit before it>..${shellLine([topic])}`;
    return (
      `${topic} is already part of ${shortRefName(holder.name)}, which the range leaves out, but ${target.name} does not contain it. ` +
      `To back-port its commits: ${shellLine(['git', 'replant', `--${mode}`, target.name])} ${range}`
    );
  }
  return undefined;
}
