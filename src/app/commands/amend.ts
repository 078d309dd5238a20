/** Folds the staged changes into a commit of the stack. */
import { isAncestor } from '../../git/history.ts';
import { writeTree } from '../../git/index-file.ts';
import { refsContaining } from '../../git/refs.ts';
import { localChanges } from '../../git/status.ts';
import { foldStaged, type Edited } from '../../plan/edit/edits.ts';
import type { Draft } from '../../plan/edit/draft.ts';
import { ReplantError } from '../../model/errors.ts';
import { describeCommit, shortOid } from '../../model/objects.ts';
import { BRANCH_PREFIX, shortRefName } from '../../model/refs.ts';
import type { PlanOptions, RunOptions } from '../../model/request.ts';
import { refuseUnfinished } from '../../transaction/guards.ts';
import { checkedOut } from '../../stack/branch-graph.ts';
import { Protection, refsOfProtected } from '../../stack/protected.ts';
import { editable, propose } from './replay.ts';
import { PreparedPlan } from '../prepared-plan.ts';
import type { Session } from '../session.ts';

export async function withStagedChanges({ ws }: Session, draft: Draft, target: string): Promise<Edited> {
  const head = ws.refs.headOid;
  const local = head && ws.repo.here.root !== undefined ? await localChanges(ws.git) : [];
  if (local.some(({ unmerged }) => unmerged)) return 'there are unresolved conflicts';
  if (!head || !local.some(({ staged }) => staged)) return 'nothing is staged';
  const tree = await writeTree(ws.git);
  return foldStaged(draft, target, { carrier: ws.store.addCarrier(tree, [head], 'staged changes\n'), head, tree });
}

export async function prepareAmend(
  session: Session,
  name: string,
  options: PlanOptions,
  running: RunOptions,
): Promise<PreparedPlan> {
  const { ws } = session;
  await refuseUnfinished(ws.repo);
  const { oid } = await ws.resolve(name);
  const commit = describeCommit(await ws.store.summary(oid));
  const protection = new Protection(ws);
  const current = checkedOut(ws);
  const lines = protection.lines.flatMap(refsOfProtected).filter((ref) => ref.name !== current?.name);
  const holding = lines.length
    ? await refsContaining(
        ws.git,
        [oid],
        lines.map((ref) => ref.name),
      )
    : [];
  if (holding[0]) {
    throw new ReplantError(
      `${commit} is already part of ${shortRefName(holding[0])}, which is protected`,
      'Make a new commit instead, or name a commit of your stack.',
    );
  }
  const tips = await refsContaining(ws.git, [oid], [BRANCH_PREFIX]);
  if (current?.name === 'HEAD' && (await isAncestor(ws.git, oid, current.oid))) tips.push('HEAD');
  if (tips.length === 0)
    throw new ReplantError(`${commit} is on no local branch`, '"git replant status" lists the commits of each stack.');

  const range = [...tips, `${oid}^!`, ...lines.map((ref) => `^${ref.name}`)];
  const proposal = await propose(session, { ...options, mode: 'edit', target: '', range });
  if (proposal.nothing)
    throw new ReplantError(`no branch that holds ${commit} may move`, 'Check --except and replant.except.');
  const draft = await withStagedChanges(session, await editable(session, proposal.plan, options), oid);
  if (typeof draft === 'string')
    throw new ReplantError(`cannot amend ${commit}: ${draft}`, 'Stage the changes with "git add" first.');
  return new PreparedPlan({ ...proposal, title: `amend ${shortOid(oid)}` }, running).withDraft(draft);
}
